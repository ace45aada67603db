package scan

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

// Fault is a refusal of a file's content. [Locate] puts the path in front.
type Fault struct {
	// Line counts from 1. It is 0 for a fault of the whole file or of binary data.
	Line  int
	Cause string
}

// At returns a fault at a line.
func At(line int, format string, args ...any) error {
	return &Fault{line, fmt.Sprintf(format, args...)}
}

func (f *Fault) Error() string { return f.Cause }

// Locate puts the path on a fault. Other errors have it already.
func Locate(path string, err error) error {
	f, ok := errors.AsType[*Fault](err)
	switch {
	case !ok:
		return err
	case f.Line == 0:
		return fmt.Errorf("%s: %w", path, f)
	}
	return fmt.Errorf("%s:%d: %w", path, f.Line, f)
}

// Quote shows a piece of a file in a message, safely and briefly.
func Quote[Text string | []byte](text Text) string {
	const longest = 80
	if len(text) > longest {
		return strconv.Quote(string(text[:longest])) + "…"
	}
	return strconv.Quote(string(text))
}

// Count writes a number and its noun.
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// ListNames shows the first few of names.
func ListNames(names []string) string {
	const most = 8
	var shown []string
	for _, name := range names[:min(len(names), most)] {
		shown = append(shown, Quote(name))
	}
	text := strings.Join(shown, ", ")
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}

var plainWord = lazy.Regexp(`^[\w./=+,-]+$`)

// Word spells some text as one argument of a command that a message suggests.
func Word(text string) string {
	if plainWord().MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
