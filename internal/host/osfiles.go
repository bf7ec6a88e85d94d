package host

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// OSFiles grants every file that the process can reach. Relative names start from
// the working folder; one that is read but not found there is sought in Fallback,
// if that is not empty.
type OSFiles struct{ Fallback string }

// Open opens a file or folder for reading.
func (o OSFiles) Open(name string) (fs.File, error) {
	name = filepath.FromSlash(name)
	f, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) && o.Fallback != "" && !filepath.IsAbs(name) {
		if f, err := os.Open(filepath.Join(o.Fallback, name)); err == nil {
			return f, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// WriteFile leaves an ordinary file's old content whole if it fails to replace it.
func (OSFiles) WriteFile(name string, data []byte, appending bool) error {
	name = filepath.FromSlash(name)
	flags := os.O_WRONLY | os.O_CREATE
	if appending {
		flags |= os.O_APPEND
	}
	f, err := os.OpenFile(name, flags, 0o666) // this also checks that the file may be written
	if err != nil {
		return err
	}
	if info, err := os.Lstat(name); !appending && err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if beside, err := os.CreateTemp(filepath.Dir(name), ".rcimg-*"); err == nil {
			f.Close()
			defer os.Remove(beside.Name())
			if err := errors.Join(beside.Chmod(info.Mode()), writeAndClose(beside, data)); err != nil {
				return err
			}
			return os.Rename(beside.Name(), name)
		}
	}
	if info, err := f.Stat(); !appending && err == nil && info.Mode().IsRegular() {
		if err := f.Truncate(0); err != nil {
			return errors.Join(err, f.Close())
		}
	}
	return writeAndClose(f, data)
}

func writeAndClose(f *os.File, data []byte) error {
	_, err := f.Write(data)
	return errors.Join(err, f.Close())
}

// Remove deletes a file or an empty folder.
func (OSFiles) Remove(name string) error { return os.Remove(filepath.FromSlash(name)) }
