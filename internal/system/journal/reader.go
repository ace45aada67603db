package journal

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Reader follows a journal while others write to it.
type Reader[Record any] struct {
	// Damaged counts the whole lines that failed their checksum.
	Damaged int

	folder string
	sealer sealer
	// offsets has, for each file, the end of its last whole line.
	offsets map[string]int64
	buffer  *bufio.Reader
}

// Reader returns a reader that starts from the first record.
func (j Journal[Record]) Reader() *Reader[Record] {
	return &Reader[Record]{folder: j.Folder, sealer: j.sealer(), offsets: map[string]int64{}, buffer: bufio.NewReaderSize(nil, 1<<16)}
}

// Read visits the records that have appeared since the last call. A line with no
// end is torn, or still on its way, and is left for the next call.
func (r *Reader[Record]) Read(visit func(Record)) error {
	entries, err := os.ReadDir(r.folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != extension {
			continue
		}
		if err := r.readFile(entry.Name(), visit); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// readFile opens the file anew each time, since that is when NFS looks for changes.
func (r *Reader[Record]) readFile(name string, visit func(Record)) error {
	file, err := os.Open(filepath.Join(r.folder, name))
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := file.Seek(r.offsets[name], io.SeekStart); err != nil {
		return err
	}
	for r.buffer.Reset(file); ; {
		line, err := r.buffer.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		r.offsets[name] += int64(len(line))
		if record, ok := r.decode(line[:len(line)-1]); ok {
			visit(record)
		} else {
			r.Damaged++
		}
	}
}

func (r *Reader[Record]) decode(line []byte) (record Record, ok bool) {
	if len(line) < sealWidth || !bytes.Equal(line[:sealWidth], r.sealer.seal(line[sealWidth:])) {
		return record, false
	}
	err := json.Unmarshal(line[sealWidth:], &record)
	return record, err == nil
}
