// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"syscall"
)

// Write makes path, and its folder, from what fill writes. Until it succeeds,
// any earlier file at path stays as it was. A symbolic link is followed.
//
// It does not wait for the disk, so a power cut can still leave a short file.
// Whoever reads one checks its digest or its footer.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return writeInPlace(path, fill)
	} else if err == nil {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
	}
	draft := filepath.Join(filepath.Dir(path), ".draft-"+rand.Text())
	file, err := create(draft)
	if err != nil {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		file, err = create(draft)
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, errors.Unwrap(err))
	}
	drafts.Store(draft, true)
	defer drafts.Delete(draft)
	buffer := buffers.Get().(*bufio.Writer)
	defer buffers.Put(buffer)
	buffer.Reset(file)
	if err = fill(buffer); err == nil {
		err = buffer.Flush()
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		os.Remove(draft)
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// create asks for a file that does not block. A plain file never does, and Go would otherwise make four calls to find that out.
func create(path string) (*os.File, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL|syscall.O_NONBLOCK, 0o666)
}

var buffers = sync.Pool{New: func() any { return bufio.NewWriterSize(nil, 1<<16) }}

// drafts has the paths of the files that are being written.
var drafts sync.Map

// DropDrafts removes the files that are being written, for a process that is about to exit.
func DropDrafts() {
	for draft := range drafts.Range {
		os.Remove(draft.(string))
	}
}

// writeInPlace is for a pipe or a device, which a rename would replace.
func writeInPlace(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(fill(file), file.Close())
}

// WriteBytes is [Write] for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Copy is [Write] with the content of another file.
func Copy(path, source string) error {
	file, err := os.Open(source)
	if err != nil {
		return err
	}
	defer file.Close()
	return Write(path, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}
