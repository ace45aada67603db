package journal

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"
)

// syncDelay is how long a record can wait for the disk. The kernel has it at
// once, so only a power cut can lose it meanwhile.
const syncDelay = 500 * time.Millisecond

// Writer appends records. It is safe for concurrent use.
type Writer[Record any] struct {
	folder string
	sealer sealer

	mutex sync.Mutex
	file  *os.File
	// flush is nil while the disk has every record, or is being given them.
	flush *time.Timer
	// err ends the writing, so that no record follows a torn one.
	err error
}

// Writer returns a writer with a new file to itself.
func (j Journal[Record]) Writer() *Writer[Record] {
	return &Writer[Record]{folder: j.Folder, sealer: j.sealer()}
}

// Append adds a record.
func (w *Writer[Record]) Append(record Record) error {
	payload, err := json.Marshal(record)
	if err != nil {
		return err
	}
	line := slices.Concat(w.sealer.seal(payload), payload, []byte{'\n'})

	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.err == nil && w.file == nil {
		w.err = w.create()
	}
	if w.err == nil {
		_, w.err = w.file.Write(line)
	}
	if w.err == nil && w.flush == nil {
		w.flush = time.AfterFunc(syncDelay, w.sync)
	}
	return w.failure()
}

func (w *Writer[Record]) create() (err error) {
	if err := os.MkdirAll(w.folder, 0o777); err != nil {
		return err
	}
	w.file, err = os.OpenFile(filepath.Join(w.folder, rand.Text()+extension), os.O_WRONLY|os.O_CREATE|os.O_EXCL|os.O_APPEND, 0o666)
	return err
}

// sync waits for the disk without holding up the writers.
func (w *Writer[Record]) sync() {
	w.mutex.Lock()
	w.flush = nil
	w.mutex.Unlock()
	if err := w.file.Sync(); err != nil && !errors.Is(err, os.ErrClosed) {
		w.mutex.Lock()
		w.err = err
		w.mutex.Unlock()
	}
}

// Close puts every record on the disk.
func (w *Writer[Record]) Close() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.flush != nil {
		w.flush.Stop()
	}
	if w.file != nil {
		if err := errors.Join(w.file.Sync(), w.file.Close()); w.err == nil {
			w.err = err
		}
	}
	return w.failure()
}

func (w *Writer[Record]) failure() error {
	if w.err == nil {
		return nil
	}
	return fmt.Errorf("saving progress: %w; once that is mended, the same command carries on", w.err)
}
