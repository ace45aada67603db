// Package digest names content by its SHA-256 hash.
package digest

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"io"
	"os"
	"sync"
)

// Sum is a hash in hexadecimal.
type Sum string

// Writer hashes a sequence of numbers and strings.
type Writer struct {
	hash   hash.Hash
	buffer *bufio.Writer
}

// New returns a Writer with nothing written.
func New() Writer {
	h := sha256.New()
	return Writer{h, bufio.NewWriterSize(h, 512)}
}

// Int adds a number.
func (w Writer) Int(n int64) {
	_, _ = w.buffer.Write(binary.AppendVarint(w.buffer.AvailableBuffer(), n)) // a hash takes every write
}

// Text adds a string and its length, so that ("ab", "c") and ("a", "bc") differ.
func (w Writer) Text(text string) {
	w.Int(int64(len(text)))
	_, _ = w.buffer.WriteString(text)
}

// Sum returns the hash of all that was added.
func (w Writer) Sum() Sum {
	_ = w.buffer.Flush()
	return Sum(hex.EncodeToString(w.hash.Sum(nil)))
}

// Of hashes a list of strings.
func Of(texts ...string) Sum {
	w := New()
	for _, text := range texts {
		w.Text(text)
	}
	return w.Sum()
}

// File hashes a file's bytes.
func File(path string) (Sum, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	buffer, h := buffers.Get().(*[1 << 15]byte), sha256.New()
	defer buffers.Put(buffer)
	// A bare reader keeps the file from bringing a buffer of its own.
	if _, err := io.CopyBuffer(h, struct{ io.Reader }{file}, buffer[:]); err != nil {
		return "", err
	}
	return Sum(hex.EncodeToString(h.Sum(nil))), nil
}

var buffers = sync.Pool{New: func() any { return new([1 << 15]byte) }}
