// Package atomicfile replaces a file whole or not at all.
package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Write gives fill a new file beside path, then renames it to path. After any
// failure path is as it was and the new file is gone. A replaced file keeps its
// permissions, and a symbolic link stays and has its target replaced. What
// cannot be replaced (a device, a pipe, /dev/stdout) is written directly.
//
// Errors name neither path nor the temporary file.
func Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return Cause(err)
	case old.IsDir():
		return errors.New("is a folder: name a file in it")
	case !old.Mode().IsRegular():
		return Cause(writeDirectly(path, 0, fill))
	}
	target, err := follow(path)
	if err != nil {
		return Cause(err)
	}
	if isDescriptor(target) {
		// The shell has already emptied the file, or wants it appended to.
		return Cause(writeDirectly(path, os.O_APPEND, fill))
	}
	if old != nil {
		// Renaming would get round the file's write protection.
		if err := writeDirectly(target, 0, func(io.Writer) error { return nil }); errors.Is(err, fs.ErrPermission) {
			return fmt.Errorf("%w: the file is write-protected", Cause(err))
		}
	}
	return Cause(replace(ctx, target, old, fill))
}

// Cause strips the operation and file names from an error of package os.
func Cause(err error) error {
	switch e := err.(type) {
	case *fs.PathError:
		return e.Err
	case *os.LinkError:
		return e.Err
	}
	return err
}

func writeDirectly(path string, flag int, fill func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|flag, 0)
	if err != nil {
		return err
	}
	defer f.Close()
	if err := fill(f); err != nil {
		return err
	}
	return f.Close()
}

// follow resolves symbolic links as far as a file, which need not exist, or an
// open descriptor.
func follow(path string) (string, error) {
	const maxLinks = 255
	for range maxLinks {
		// Split, unlike Dir, leaves "link/.." for EvalSymlinks to get right.
		dir, name := filepath.Split(path)
		resolved, err := filepath.EvalSymlinks(dir + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%w: create the folder %s first", Cause(err), filepath.Clean(dir))
		} else if err != nil {
			return "", err
		}
		path = filepath.Join(resolved, name)
		link, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path, nil
		}
		if path = link; !filepath.IsAbs(link) {
			path = resolved + string(filepath.Separator) + link
		}
	}
	return "", errors.New("too many symbolic links")
}

// isDescriptor reports whether path, its folder resolved, stands for a file
// that a process holds open. That process would never see a replacement.
func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd"
}

func replace(ctx context.Context, target string, old fs.FileInfo, fill func(io.Writer) error) error {
	mode := fs.FileMode(0o666) // less the umask
	if old != nil {
		mode = 0o600 // private until it has the old file's owner and mode
	}
	dir := filepath.Dir(target)
	name := filepath.Join(dir, fmt.Sprintf(".rcimg-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return fmt.Errorf("cannot create a file in the folder %s: %w", dir, Cause(err))
	}
	renamed := false
	defer func() {
		if !renamed {
			f.Close()
			os.Remove(name)
		}
	}()
	if err := fill(f); err != nil {
		return err
	}
	if old != nil {
		keepOwner(f, old)
		// Some file systems (FAT, many network mounts) have no modes to keep.
		_ = f.Chmod(old.Mode())
		// Without this a power cut could leave neither the old picture nor the new.
		if err := f.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
			return err
		}
	}
	if err := f.Close(); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	err = os.Rename(name, target)
	renamed = err == nil
	return err
}
