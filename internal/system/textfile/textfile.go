// Package textfile is the one place that opens a user's file. It undoes what
// editors, shells and archivers do to text, so that no parser has to.
package textfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/lecast/lecast/internal/system/heap"
)

// Circuits shrink some 5 to 30 times under gzip, and bombs a thousand times.
// Past freeExpansion bytes, a stream must stay within maxExpansion.
const (
	freeExpansion = 64 << 20
	maxExpansion  = 200
)

// Read returns a file as UTF-8 with LF line ends and no byte-order mark,
// unpacking it first if it is gzipped. Binary AIGER is only unpacked. A file of
// more than limit bytes, packed or unpacked, is refused. Errors start with path.
func Read(path string, limit int64) ([]byte, error) {
	data, err := readBytes(path, limit)
	if err == nil && isGzip(data) {
		data, err = gunzip(data, limit)
	}
	if err == nil {
		data, err = decode(data)
	}
	return data, describe(path, err)
}

// Head is [Read] for about the first n bytes, in a time that does not depend on
// the size of the file. It reports no damage that only the whole file shows.
func Head(path string, n int64) ([]byte, error) {
	file, size, err := open(path)
	if err != nil {
		return nil, describe(path, err)
	}
	defer file.Close()
	data := make([]byte, min(size, n))
	_, err = io.ReadFull(file, data)
	if err == nil && isGzip(data) {
		var stream io.Reader
		if stream, err = gzip.NewReader(io.MultiReader(bytes.NewReader(data), file)); err == nil {
			data, err = io.ReadAll(io.LimitReader(stream, n))
		}
		err = gzipDamage(err)
	}
	if err == nil {
		data, err = decode(data)
	}
	return data, describe(path, err)
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// open takes only regular files: the cache reads each file once for its key,
// and a pipe would be empty the second time.
func open(path string) (*os.File, int64, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, err
	case info.IsDir():
		return nil, 0, errors.New("this is a folder; name a file in it")
	case !info.Mode().IsRegular():
		return nil, 0, errors.New("this is a pipe or a device; save its content to a file first")
	}
	file, err := os.Open(path)
	return file, info.Size(), err
}

func readBytes(path string, limit int64) ([]byte, error) {
	file, size, err := open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if size > limit {
		return nil, fmt.Errorf("the file has %d bytes, and the limit is %d", size, limit)
	}
	data := heap.Make[byte](int(size))
	_, err = io.ReadFull(file, data)
	return data, err
}

func isGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }

// gunzip unpacks twice, first only to measure, so that a bomb takes no memory.
func gunzip(packed []byte, limit int64) ([]byte, error) {
	source := bytes.NewReader(packed)
	stream, err := gzip.NewReader(source)
	if err != nil {
		return nil, gzipDamage(err)
	}
	var size int64
	for !errors.Is(err, io.EOF) {
		var n int64
		n, err = io.CopyN(io.Discard, stream, 1<<20)
		size += n
		switch consumed := int64(len(packed) - source.Len()); {
		case err != nil && !errors.Is(err, io.EOF):
			return nil, gzipDamage(err)
		case size > limit:
			return nil, fmt.Errorf("the gzip data unpacks to more than the limit of %d bytes", limit)
		case size > freeExpansion+maxExpansion*consumed:
			return nil, fmt.Errorf("the gzip data grows past the limit of %d times its size; if the file is sound, unpack it first", maxExpansion)
		}
	}
	data := make([]byte, size)
	if err = stream.Reset(bytes.NewReader(packed)); err == nil {
		_, err = io.ReadFull(stream, data)
	}
	return data, gzipDamage(err)
}

func gzipDamage(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the gzip data is damaged or cut short: %w", err)
}
