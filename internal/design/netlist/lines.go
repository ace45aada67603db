package netlist

import (
	"bytes"
	"fmt"
	"strconv"
)

// fault is a refusal of a file's content. [Read] puts the path in front.
type fault struct {
	// line counts from 1. It is 0 for a fault of the whole file or of binary data.
	line  int
	cause string
}

func faultAt(line int, format string, args ...any) error {
	return &fault{line, fmt.Sprintf(format, args...)}
}

func (f *fault) Error() string { return f.cause }

func (f *fault) in(path string) error {
	if f.line == 0 {
		return fmt.Errorf("%s: %w", path, f)
	}
	return fmt.Errorf("%s:%d: %w", path, f.line, f)
}

// quote shows a piece of a file in a message, safely and briefly.
func quote[Text string | []byte](text Text) string {
	const longest = 80
	if len(text) > longest {
		return strconv.Quote(string(text[:longest])) + "…"
	}
	return strconv.Quote(string(text))
}

// count writes a number and its noun.
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// lines walks a text without copying it.
type lines struct {
	rest []byte
	// number is that of the line last returned.
	number int
}

// next returns the next line that is not blank, trimmed.
func (l *lines) next() ([]byte, bool) {
	for len(l.rest) > 0 {
		line := l.rest
		if end := bytes.IndexByte(line, '\n'); end >= 0 {
			line, l.rest = line[:end], line[end+1:]
		} else {
			l.rest = nil
		}
		l.number++
		if line = bytes.TrimSpace(line); len(line) > 0 {
			return line, true
		}
	}
	return nil, false
}

// nextCode is next for formats in which # starts a comment.
func (l *lines) nextCode() ([]byte, bool) {
	for {
		line, ok := l.next()
		comment := bytes.IndexByte(line, '#')
		if comment < 0 {
			return line, ok
		}
		if comment > 0 {
			return bytes.TrimSpace(line[:comment]), true
		}
	}
}

func (l *lines) fault(format string, args ...any) error { return faultAt(l.number, format, args...) }

func isBlank(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

// cutWord returns the first word of text, which is empty if there is none, and what follows.
func cutWord(text []byte) (word, rest []byte) {
	start := 0
	for start < len(text) && isBlank(text[start]) {
		start++
	}
	end := start
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	return text[start:end], text[end:]
}

// appendWords appends each word of text.
func appendWords(words [][]byte, text []byte) [][]byte {
	for word, rest := cutWord(text); len(word) > 0; word, rest = cutWord(rest) {
		words = append(words, word)
	}
	return words
}

// natural reads a decimal number that has no sign and cannot overflow.
func natural(word []byte) (int, bool) {
	n := 0
	for _, digit := range word {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = 10*n + int(digit-'0')
	}
	return n, 0 < len(word) && len(word) <= 18
}
