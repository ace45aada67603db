package worker

import (
	"strings"
	"sync"
	"unicode"
)

const (
	tailBytes = 1024
	tailLines = 8
)

// Tail keeps the end of a process's output. It is safe for concurrent use.
type Tail struct {
	mutex sync.Mutex
	end   []byte
}

func (t *Tail) Write(output []byte) (int, error) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.end = append(t.end, output[max(0, len(output)-tailBytes):]...)
	t.end = t.end[max(0, len(t.end)-tailBytes):]
	return len(output), nil
}

// Quote returns the last lines to end a message with, made safe for a terminal.
func (t *Tail) Quote() string {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	lines := strings.FieldsFunc(strings.Map(printable, string(t.end)), func(r rune) bool { return r == '\n' })
	if len(lines) == 0 {
		return ""
	}
	return "; its last lines:\n  " + strings.Join(lines[max(0, len(lines)-tailLines):], "\n  ")
}

func printable(r rune) rune {
	if r == '\n' || r == '\t' || unicode.IsPrint(r) {
		return r
	}
	return -1
}
