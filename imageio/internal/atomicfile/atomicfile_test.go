//go:build unix

package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func fillNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

// withOld moves into an empty folder and makes the file "out" there.
func withOld(t *testing.T, mode fs.FileMode) {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("out", []byte("old"), 0o600), os.Chmod("out", mode))
}

// wantFolder checks the text of "out", and how many names are in the folder.
func wantFolder(t *testing.T, text string, names int) {
	t.Helper()
	got, err := os.ReadFile("out")
	list, listErr := os.ReadDir(".")
	if check(t, err, listErr); string(got) != text || len(list) != names {
		t.Errorf("the file holds %q among %v, want %q among %d", got, list, text, names)
	}
}

func TestReplacingKeepsTheMode(t *testing.T) {
	withOld(t, 0o672)
	check(t, Write(t.Context(), "out", fillNew))
	wantFolder(t, "new", 1)
	info, err := os.Stat("out")
	if check(t, err); info.Mode() != 0o672 {
		t.Errorf("mode %v", info.Mode())
	}
}

func TestANewFileFollowsTheUmask(t *testing.T) {
	t.Chdir(t.TempDir())
	defer syscall.Umask(syscall.Umask(0o027))
	name := strings.Repeat("n", 255)
	check(t, Write(t.Context(), name, fillNew))
	info, err := os.Stat(name)
	if check(t, err); info.Mode() != 0o640 {
		t.Errorf("mode %v", info.Mode())
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	withOld(t, 0o644)
	err := Write(t.Context(), "out", func(w io.Writer) error {
		check(t, fillNew(w))
		return &fs.PathError{Op: "write", Path: "temporary", Err: syscall.ENOSPC}
	})
	if err != syscall.ENOSPC {
		t.Errorf("a full disk gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err = Write(ctx, "out", func(w io.Writer) error {
		cancel()
		return fillNew(w)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
	wantFolder(t, "old", 1)
}

func TestWriteProtection(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("nothing is write-protected from root")
	}
	withOld(t, 0o444)
	if err := Write(t.Context(), "out", fillNew); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	wantFolder(t, "old", 1)
}

func TestLinksAreFollowed(t *testing.T) {
	withOld(t, 0o644)
	// The ".." of the second link starts from where the link really is.
	check(t, os.MkdirAll("a/b", 0o755), os.Symlink("a/b", "short"), os.Symlink("../../out", "a/b/link"))
	for range 2 { // the second time, the link dangles
		check(t, Write(t.Context(), "short/link", fillNew))
		wantFolder(t, "new", 3)
		check(t, os.Remove("out"))
	}
}

func TestBadTargets(t *testing.T) {
	withOld(t, 0o644)
	check(t, os.Symlink("loop", "loop"))
	for path, want := range map[string]string{".": "is a folder", "no/such/out": "create the folder no/such first", "out/x": "not a directory", "loop": "symbolic links"} {
		if err := Write(t.Context(), path, fillNew); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", path, err, want)
		}
	}
	wantFolder(t, "old", 2)
}

func TestAPipeIsWrittenDirectly(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, syscall.Mkfifo("pipe", 0o600))
	done := make(chan error)
	go func() { done <- Write(t.Context(), "pipe", fillNew) }()
	got, err := os.ReadFile("pipe")
	if check(t, err, <-done); string(got) != "new" {
		t.Errorf("read %q", got)
	}
}

// This is what /dev/stdout is under the shell's >>.
func TestAnOpenDescriptorIsAppendedTo(t *testing.T) {
	withOld(t, 0o644)
	f, err := os.OpenFile("out", os.O_WRONLY|os.O_APPEND, 0)
	check(t, err)
	defer f.Close()
	check(t, os.Symlink(fmt.Sprint("/dev/fd/", f.Fd()), "stdout"), Write(t.Context(), "stdout", fillNew))
	wantFolder(t, "oldnew", 2)
}
