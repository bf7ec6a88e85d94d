package host

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/rcimg/rcimg/imageio"
	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
	"github.com/rcimg/rcimg/series"
)

// Files is the access to files that a script is granted. Names are as the script
// gives them, with slashes.
type Files interface {
	Open(name string) (fs.File, error)
	// WriteFile replaces a file's content, or adds to it.
	WriteFile(name string, data []byte, appending bool) error
	Remove(name string) error
}

func fileNatives() []builtin {
	return []builtin{
		{"load", `"Returns the values in a file or text, or an image by its file's extension." source [file! url! string! binary! any-block!]
			/header "With the header first, as an object" /next "One value, and the rest of the string" /all "Always a block, header and all"`, (*Runtime).load},
		{"save", `"Writes values so that they load back, or an image by its file's extension." where [file! url! binary! string!] value
			/header header-data [block! object!] /all "As mold/all does"`, (*Runtime).save},
		{"read", `"Returns the text of a file, or the names in a folder." source [file! url!]
			/binary "As bytes" /string "As text" /lines "As a block of lines" /part "At most so many" size [number!]`, (*Runtime).read},
		{"write", `"Writes text, as UTF-8, or a binary to a file." destination [file! url!] value
			/binary "Each character as a byte" /string "As text" /append "After what it holds" /lines "Each value of a block on a line"`, (*Runtime).writeNative},
		{"exists?", `"Tells whether a file or folder exists." target [file!]`, func(r *Runtime, a []Value) (Value, error) {
			info, err := r.stat(a[0])
			return value.NewLogic(info != nil), err
		}},
		{"dir?", `"Tells whether a name is that of a folder." target [file!]`, func(r *Runtime, a []Value) (Value, error) {
			info, err := r.stat(a[0])
			return value.NewLogic(info != nil && info.IsDir()), err
		}},
		{"size?", `"Returns the bytes in a file, or none." target [file!]`, func(r *Runtime, a []Value) (Value, error) {
			info, err := r.stat(a[0])
			if info == nil {
				return none, err
			}
			return toScalar(value.Integer, value.NewDecimal(float64(info.Size())))
		}},
		{"delete", `"Deletes a file." target [file!]`, func(r *Runtime, a []Value) (Value, error) {
			name, err := r.fileName(a[0])
			if err == nil {
				err = accessError("no-delete", r.options.Files.Remove(name))
			}
			return Value{}, err
		}},
	}
}

// accessError returns a Go error, unless it is nil, as a fault.
func accessError(id string, err error) error {
	if err == nil {
		return nil
	}
	f := value.Errorf(value.AccessError, id, "%v", err).Mend("check the file's name, and that you may use it")
	f.Cause = err
	return f
}

// fileName returns the name of a file, if the script may use files.
func (r *Runtime) fileName(file Value) (string, error) {
	const longest = 4 << 10
	switch {
	case file.Kind == value.URL:
		return "", value.Errorf(value.AccessError, "invalid-spec", "cannot reach %s: scripts have no network", mold.Brief(file)).Mend("download it, and give its file")
	case r.options.Files == nil:
		return "", value.Errorf(value.AccessError, "security", "cannot use %s: this script may not use files", mold.Brief(file)).
			Mend("pass the data in, or run the script with rcimg run")
	case file.Len() > longest:
		return "", invalidArg(file, "use a shorter name")
	}
	return file.Text(), nil
}

func (r *Runtime) open(file Value) (fs.File, error) {
	name, err := r.fileName(file)
	if err != nil {
		return nil, err
	}
	f, err := r.options.Files.Open(name)
	return f, accessError("cannot-open", err)
}

// stat returns nil for a file that does not exist.
func (r *Runtime) stat(file Value) (fs.FileInfo, error) {
	f, err := r.open(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	return info, accessError("cannot-open", err)
}

// readFile returns a file's bytes. allow judges their number as it grows, since a
// pipe or device has no size.
func (r *Runtime) readFile(file Value, allow func(size int64) error) ([]byte, error) {
	f, err := r.open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var data bytes.Buffer
	size := int64(0)
	if info, err := f.Stat(); err == nil {
		size = info.Size()
	}
	for {
		size = max(size, int64(data.Len()))
		for _, err := range []error{allow(size), r.budget.Afford(2 * size), r.budget.Poll()} {
			if err != nil {
				return nil, err
			}
		}
		if _, err := io.CopyN(&data, f, 1<<20); err == io.EOF {
			return data.Bytes(), allow(int64(data.Len()))
		} else if err != nil {
			return nil, accessError("read-error", err)
		}
	}
}

func (r *Runtime) read(a []Value) (Value, error) {
	file, binary, lines := a[0], a[1].True(), a[3].True()
	if info, err := r.stat(file); err == nil && info != nil && info.IsDir() {
		return r.readFolder(file)
	}
	data, err := r.readFile(file, func(size int64) error {
		if size > value.MaxLength/2 {
			return scriptError("size-limit", "%s is over 1 GiB", file.Text()).Mend("split it")
		}
		return nil
	})
	if err != nil {
		return Value{}, err
	}
	var content Value
	var text string
	if !binary {
		text, err = value.Await(r.budget, 4*int64(len(data)), func() string { return syntax.Decode(data) })
	}
	switch {
	case err != nil:
	case binary:
		content, err = r.adopt(value.NewBinary(data))
	case lines:
		content, err = r.lines(text)
	default:
		content, err = r.text(text, nil)
	}
	if err != nil || !a[4].True() {
		return content, err
	}
	return r.budget.Copy(content, int(max(count(a[5]), 0)))
}

func (r *Runtime) lines(text string) (Value, error) {
	block, err := r.block()
	for line := range strings.Lines(text) {
		var v Value
		if v, err = r.text(strings.TrimSuffix(line, "\n"), err); err != nil {
			break
		}
		err = r.add(block, v)
	}
	return block, err
}

func (r *Runtime) readFolder(folder Value) (Value, error) {
	entries, err := fs.ReadDir(r.options.Files, folder.Text())
	if err != nil {
		return Value{}, accessError("read-error", err)
	}
	names := make([]Value, len(entries))
	for i, entry := range entries {
		name := entry.Name()
		if entry.IsDir() {
			name += "/"
		}
		names[i] = value.NewString(name).As(value.File)
	}
	return r.block(names...)
}

func (r *Runtime) writeFile(file Value, data []byte, appending bool) (Value, error) {
	name, err := r.fileName(file)
	if err == nil {
		err = accessError("write-error", r.options.Files.WriteFile(name, data, appending))
	}
	return Value{}, err
}

func (r *Runtime) writeNative(a []Value) (Value, error) {
	file, v, binary, appending, lines := a[0], a[1], a[2].True(), a[4].True(), a[5].True()
	if binary || v.Kind == value.Binary {
		data, err := r.toText(value.Binary, v)
		if err != nil {
			return Value{}, err
		}
		return r.writeFile(file, data.Octets(), appending)
	}
	text, err := r.emptySeries(value.String, none)
	for _, item := range itemsOrSelf(v) {
		if err == nil {
			err = r.appendAs(text, item)
		}
		if err == nil && lines {
			err = r.appendAs(text, value.NewChar('\n'))
		}
	}
	if err == nil {
		text, err = r.toUTF8(text)
	}
	if err != nil {
		return Value{}, err
	}
	return r.writeFile(file, text.Octets(), appending)
}

func (r *Runtime) save(a []Value) (Value, error) {
	where, v, header := a[0], a[1], a[3]
	if where.Kind == value.File && isImageFile(where) {
		return r.saveImage(where, v)
	}
	text, err := r.mold(v, mold.Options{Only: true, All: a[4].True()})
	if err == nil && header.Kind == value.Object {
		header, err = r.objectPart(header.Context(), 3)
	}
	if err == nil && header.Kind == value.Block {
		var fields string
		fields, err = mold.Mold(r.budget, header, mold.Options{})
		text = "REBOL " + fields + "\n" + text
	}
	switch text += "\n"; {
	case err != nil:
		return Value{}, err
	case where.Kind == value.Binary:
		return where, r.appendAs(where, value.NewBinary([]byte(text)))
	case where.Kind == value.String:
		return where, r.appendAs(where, value.NewString(text))
	}
	return r.writeFile(where, []byte(text), false)
}

func isImageFile(file Value) bool {
	_, err := imageio.FormatOf(file.Text())
	return err == nil
}

func (r *Runtime) loadImage(file Value) (Value, error) {
	f, err := r.open(file)
	if err != nil {
		return Value{}, err
	}
	defer f.Close()
	limits, flag := r.budget.Limits(), "max-pixels"
	most := int64(imageio.DefaultMaxPixels)
	if limits.Pixels > 0 {
		most = limits.Pixels
	}
	if limits.Memory > 0 && limits.Memory/4 < most {
		most, flag = limits.Memory/4+1, "max-memory"
	}
	picture, err := imageio.Decode(r.budget.Context(), f, imageio.DecodeOptions{MaxPixels: most, Threads: r.options.Engine.Threads})
	if errors.Is(err, imageio.ErrTooLarge) {
		return Value{}, value.Errorf(value.LimitError, flag, "%s has more than %d pixels", file.Text(), most).Mend("raise --%s", flag)
	} else if err != nil {
		return Value{}, r.imageError("bad-image", file, err)
	}
	return r.adopt(value.NewSeries(value.Image, series.ImageOf(picture.Image)))
}

func (r *Runtime) saveImage(file, image Value) (Value, error) {
	if image.Kind != value.Image {
		return Value{}, invalidArg(image, "only an image! can be saved with that extension")
	}
	if _, err := r.fileName(file); err != nil {
		return Value{}, err
	}
	format, _ := imageio.FormatOf(file.Text())
	var data bytes.Buffer
	picture := &imageio.Picture{Image: image.Image().NRGBA()}
	if _, err := imageio.Encode(r.budget.Context(), &data, picture, imageio.EncodeOptions{Format: format, Threads: r.options.Engine.Threads}); err != nil {
		return Value{}, r.imageError("write-error", file, err)
	}
	return r.writeFile(file, data.Bytes(), false)
}

// imageError reports a codec's error, or the cancellation behind it.
func (r *Runtime) imageError(id string, file Value, err error) error {
	if stop := r.budget.Poll(); stop != nil {
		return stop
	}
	return value.Errorf(value.AccessError, id, "%s: %v", file.Text(), err)
}
