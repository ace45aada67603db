package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestAFailedWriteLeavesTheOldFileAndALinkIsFollowed(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(WriteBytes(file, []byte("first")), os.Symlink(file, link), WriteBytes(link, []byte("second"))); err != nil {
		t.Fatal(err)
	}
	err := Write(file, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return syscall.ENOSPC
	})
	content, _ := os.ReadFile(file)
	if listing, _ := os.ReadDir(dir); !errors.Is(err, syscall.ENOSPC) || string(content) != "second" || len(listing) != 2 {
		t.Fatalf("%v, %q, %v", err, content, listing)
	}
}

func TestAPipeIsWrittenToAndNotReplaced(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	reader, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	err = WriteBytes(pipe, []byte("through"))
	if content, _ := io.ReadAll(reader); err != nil || string(content) != "through" {
		t.Fatalf("%v, %q", err, content)
	}
}
