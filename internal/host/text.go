package host

import (
	"bytes"
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/rcimg/rcimg/internal/mold"
	"github.com/rcimg/rcimg/internal/syntax"
	"github.com/rcimg/rcimg/internal/value"
)

func textNatives() []builtin {
	recase := func(change func(rune) rune) nativeFunc {
		return func(r *Runtime, a []Value) (Value, error) {
			if a[0].Kind == value.Char {
				return value.NewChar(change(a[0].Int())), nil
			}
			text, n, err := span(a[0], a[2])
			for i := text.Index(); i < text.Index()+n && err == nil; i++ {
				setUnit(text, i, change(unitAt(text, i)))
				err = r.budget.Poll()
			}
			return a[0], err
		}
	}
	const casing = ` string [any-string! char!] /part "Up to a length or position" range [number! any-string!]`
	return []builtin{
		{"print", `"Writes a value, reduced and formed, and a line end." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.print(a[0], "\n") }},
		{"prin", `"Writes a value, reduced and formed." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.print(a[0], "") }},
		{"probe", `"Writes a value as source text, and returns it." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) {
			return a[0], r.writeMolded("", a[0])
		}},
		{"form", `"Returns a value as text for people." value [any-type!]`, func(r *Runtime, a []Value) (Value, error) { return r.text(mold.Form(r.budget, a[0])) }},
		{"mold", `"Returns a value as source text." value [any-type!] /only "Without the outer brackets" /all "So that it loads back exactly" /flat "Without indentation"`,
			func(r *Runtime, a []Value) (Value, error) {
				return r.text(mold.Mold(r.budget, a[0], mold.Options{Only: a[1].True(), All: a[2].True(), Flat: a[3].True()}))
			}},
		{"join", `"Returns a copy of a value with others, reduced, after it." value rest`, func(r *Runtime, a []Value) (Value, error) {
			rest, err := r.reduced(a[1])
			if err != nil {
				return Value{}, err
			}
			return r.join(a[0], rest)
		}},
		{"rejoin", `"Reduces a block and joins its values." block [block!]`, func(r *Runtime, a []Value) (Value, error) {
			values, err := r.reduce(a[0])
			if err != nil || values.Len() == 0 {
				return values, err
			}
			return r.join(values.Item(0), values.At(1))
		}},
		{"uppercase", `"Changes letters to capitals."` + casing, recase(unicode.ToUpper)},
		{"lowercase", `"Changes letters to small ones."` + casing, recase(unicode.ToLower)},
		{"trim", `"Removes white space from the ends of a string and of its lines, or none from a block." series [any-string! block!]
			/head "From the head only" /tail "From the tail only" /auto "The first line's indentation, from every line"
			/lines "Make each run one space" /all "Everywhere" /with "These characters, everywhere" chars [char! string!]`, (*Runtime).trim},
		{"to-hex", `"Returns an integer as eight hexadecimal digits." value [integer!]`, func(r *Runtime, a []Value) (Value, error) {
			digits, err := r.text(fmt.Sprintf("%08X", uint32(a[0].Int())), nil)
			return digits.As(value.Issue), err
		}},
		{"dehex", `"Decodes each %XX of a string." value [any-string!]`, func(r *Runtime, a []Value) (Value, error) {
			source, err := r.sourceOf(a[0])
			if err != nil {
				return Value{}, err
			}
			return r.text(syntax.Dehex(source.Text), nil)
		}},
		{"enbase", `"Encodes bytes in base 64." value [any-string!] /base "Or in base 2 or 16" base-value [integer!]`, (*Runtime).enbase},
		{"debase", `"Decodes base 64, or returns none." value [any-string!] /base "Or base 2 or 16" base-value [integer!]`, (*Runtime).debase},
		{"checksum", `"Returns the 24-bit CRC of some bytes." data [any-string!] /tcp "The Internet checksum" /secure "SHA-1"
			/hash "A number below size" size [integer!] /method "md5, sha1, sha256 or crc32" word [word!] /key "An HMAC" key-value [any-string!]`, (*Runtime).checksum},
		{"new-line", `"Sets whether an item starts a line when its block is molded." block [any-block!] value
			/all "Every item" /skip "Every so many" size [integer!]`, func(_ *Runtime, a []Value) (Value, error) {
			items := a[0].Items()
			if !a[2].True() && !a[3].True() {
				items = items[:min(len(items), 1)]
			}
			for i := range items {
				items[i].NewLine = a[1].True() == (int64(i)%max(copies(a[4]), 1) == 0) && (a[1].True() || a[3].True())
			}
			return a[0], nil
		}},
		{"new-line?", `"Tells whether an item starts a line." block [any-block!]`, func(_ *Runtime, a []Value) (Value, error) {
			return value.NewLogic(a[0].Len() > 0 && a[0].Items()[0].NewLine), nil
		}},
	}
}

func (r *Runtime) write(text string) error {
	if _, err := io.WriteString(r.options.Out, text); err != nil {
		return accessError("write-error", err)
	}
	return nil
}

func (r *Runtime) writeMolded(label string, v Value) error {
	text, err := mold.Mold(r.budget, v, mold.Options{})
	if err != nil {
		return err
	}
	return r.write(label + text + "\n")
}

func (r *Runtime) print(v Value, end string) (Value, error) {
	if v.Kind == value.Error {
		return Value{}, raise(v)
	}
	v, err := r.reduced(v)
	if err != nil {
		return Value{}, err
	}
	text, err := mold.Form(r.budget, v)
	if err != nil {
		return Value{}, err
	}
	return Value{}, r.write(text + end)
}

func (r *Runtime) join(first, rest Value) (joined Value, err error) {
	if first.Kind.IsSeries() {
		joined, err = r.budget.Copy(first, first.Len())
	} else {
		joined, err = r.text(mold.Form(r.budget, first))
	}
	if err == nil {
		_, err = r.insert([]Value{joined.At(joined.Len()), rest, none, none, none, none, none})
	}
	return joined, err
}

func (r *Runtime) trim(a []Value) (Value, error) {
	series := clamped(a[0])
	if series.Kind == value.Block {
		kept := slices.DeleteFunc(series.Items(), func(v Value) bool { return v.Kind == value.None })
		series.Values().Items = series.Values().Items[:series.Index()+len(kept)]
		return series, nil
	}
	if err := syntax.CheckSize(int64(series.Len())); err != nil {
		return Value{}, err
	}
	chars, err := r.toChars(series)
	if err != nil {
		return Value{}, err
	}
	text, head, tail := chars.Text(), a[1].True(), a[2].True()
	switch {
	case a[6].True():
		unwanted, err := r.toBitset(a[7])
		if err != nil {
			return Value{}, err
		}
		text = strings.Join(strings.FieldsFunc(text, unwanted.Contains), "")
	case a[5].True():
		text = strings.Join(strings.FieldsFunc(text, isBlank), "")
	case a[4].True():
		text = strings.Join(strings.FieldsFunc(text, isBlank), " ")
	case a[3].True():
		text = unindent(text)
	case !head && !tail:
		text = trimLines(text)
	}
	if head {
		text = strings.TrimLeftFunc(text, isBlank)
	}
	if tail {
		text = strings.TrimRightFunc(text, isBlank)
	}
	trimmed, err := r.text(text, nil)
	if err == nil {
		_, err = r.change([]Value{series, trimmed, truth, integer(series.Len()), none, none, none})
	}
	return series, err
}

func isBlank(c rune) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// trimLines trims each line and drops blank ones at both ends, keeping one last line end.
func trimLines(text string) string {
	inner := strings.TrimFunc(text, isBlank)
	var out strings.Builder
	for line := range strings.Lines(inner) {
		out.WriteString(strings.TrimFunc(line, isBlank))
		if strings.HasSuffix(line, "\n") {
			out.WriteByte('\n')
		}
	}
	if inner != "" && strings.Contains(text[len(strings.TrimRightFunc(text, isBlank)):], "\n") {
		out.WriteByte('\n')
	}
	return out.String()
}

func unindent(text string) string {
	body := len(text) - len(strings.TrimLeftFunc(text, isBlank))
	start := strings.LastIndexByte(text[:body], '\n') + 1
	var out strings.Builder
	for line := range strings.Lines(text[start:]) {
		out.WriteString(line[min(body-start, len(line)-len(strings.TrimLeft(line, " \t"))):])
	}
	return out.String()
}

func baseOf(a []Value) (int, error) {
	if !a[1].True() {
		return 64, nil
	}
	if base := int(a[2].Int()); base == 2 || base == 16 || base == 64 {
		return base, nil
	}
	return 0, invalidArg(a[2], "the base is 2, 16 or 64")
}

// eachChunk visits the bytes of a string or binary, polling in between. All but
// the last chunk have a multiple of six bytes.
func (r *Runtime) eachChunk(v Value, visit func([]byte) error) error {
	data, err := r.toBytes(v)
	if err != nil {
		return err
	}
	for chunk := range slices.Chunk(data.Octets(), 6<<10) {
		if err := r.budget.Poll(); err != nil {
			return err
		}
		if err := visit(chunk); err != nil {
			return err
		}
	}
	return nil
}

func (r *Runtime) enbase(a []Value) (Value, error) {
	base, err := baseOf(a)
	if err != nil {
		return Value{}, err
	}
	text := value.NewString("")
	return text, r.eachChunk(a[0], func(chunk []byte) error {
		var digits []byte
		switch base {
		case 64:
			digits = base64.StdEncoding.AppendEncode(nil, chunk)
		case 16:
			digits = fmt.Appendf(nil, "%X", chunk)
		default:
			for _, b := range chunk {
				digits = fmt.Appendf(digits, "%08b", b)
			}
		}
		return r.appendAs(text, value.NewBinary(digits))
	})
}

func (r *Runtime) debase(a []Value) (Value, error) {
	base, err := baseOf(a)
	if err != nil {
		return Value{}, err
	}
	source, err := r.sourceOf(a[0])
	if err != nil {
		return Value{}, err
	}
	if data, ok := syntax.Debase(source.Text, base); ok {
		return r.adopt(value.NewBinary(data))
	}
	return none, nil
}

func (r *Runtime) checksum(a []Value) (Value, error) {
	data, tcp, size, method, key := a[0], a[1].True(), a[4], a[6], a[8]
	if a[3].True() && size.Int() < 1 {
		return Value{}, outOfRange(size, "the size is at least 1")
	}
	if a[2].True() || method.True() || key.True() {
		return r.digest(data, method, key)
	}
	// The CRC is that of OpenPGP's armour (RFC 4880), as in Rebol.
	const crcStart, crcPolynomial = 0xB704CE, 0x1864CFB
	crc, sum := uint32(crcStart), uint64(0)
	err := r.eachChunk(data, func(chunk []byte) error {
		for i, b := range chunk {
			sum += uint64(b) << (8 * (1 - i&1))
			crc ^= uint32(b) << 16
			for range 8 {
				crc = crc<<1 ^ crc>>23*crcPolynomial
			}
		}
		return nil
	})
	for sum > 0xFFFF {
		sum = sum&0xFFFF + sum>>16
	}
	switch {
	case tcp:
		return integer(int(^uint16(sum))), err
	case a[3].True():
		return integer(int(crc) % int(size.Int())), err
	}
	return integer(int(crc)), err
}

func (r *Runtime) digest(data, method, key Value) (Value, error) {
	newHash := sha1.New
	switch {
	case method.Is("md5"):
		newHash = md5.New
	case method.Is("sha256"):
		newHash = sha256.New
	case method.Is("crc32") && !key.True():
		newHash = func() hash.Hash { return crc32.NewIEEE() }
	case method.True() && !method.Is("sha1"):
		return Value{}, invalidArg(method, "the method is md5, sha1, sha256, or crc32 without a key")
	}
	h := newHash()
	if key.True() {
		secret, err := r.toBytes(key)
		if err != nil {
			return Value{}, err
		}
		h = hmac.New(newHash, bytes.Clone(secret.Octets()))
	}
	if err := r.eachChunk(data, func(chunk []byte) error { _, err := h.Write(chunk); return err }); err != nil {
		return Value{}, err
	}
	if crc, ok := h.(hash.Hash32); ok {
		return value.NewInteger(int32(crc.Sum32())), nil
	}
	return r.adopt(value.NewBinary(h.Sum(nil)))
}
