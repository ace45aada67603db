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
	return Writer{h, bufio.NewWriter(h)}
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
	w := New()
	if _, err := io.Copy(w.hash, file); err != nil {
		return "", err
	}
	return w.Sum(), nil
}
