// Package scan walks the lines and words of a circuit file, and words its faults.
package scan

import "bytes"

// Lines walks a text without copying it.
type Lines struct {
	Rest []byte
	// Number is that of the line last returned.
	Number int
}

// Next returns the next line that is not blank, trimmed.
func (l *Lines) Next() ([]byte, bool) {
	for len(l.Rest) > 0 {
		line := l.Rest
		if end := bytes.IndexByte(line, '\n'); end >= 0 {
			line, l.Rest = line[:end], line[end+1:]
		} else {
			l.Rest = nil
		}
		l.Number++
		if line = bytes.TrimSpace(line); len(line) > 0 {
			return line, true
		}
	}
	return nil, false
}

// NextCode is Next for formats in which # starts a comment.
func (l *Lines) NextCode() ([]byte, bool) {
	for {
		line, ok := l.Next()
		comment := bytes.IndexByte(line, '#')
		if comment < 0 {
			return line, ok
		}
		if comment > 0 {
			return bytes.TrimSpace(line[:comment]), true
		}
	}
}

// Fault returns a fault at the line last returned.
func (l *Lines) Fault(format string, args ...any) error { return At(l.Number, format, args...) }

func isBlank(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

// CutWord returns the first word of text, which is empty if there is none, and what follows.
func CutWord(text []byte) (word, rest []byte) {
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

// AppendWords appends each word of text.
func AppendWords(words [][]byte, text []byte) [][]byte {
	for word, rest := CutWord(text); len(word) > 0; word, rest = CutWord(rest) {
		words = append(words, word)
	}
	return words
}

// Natural reads a decimal number that has no sign and cannot overflow.
func Natural(word []byte) (int, bool) {
	n := 0
	for _, digit := range word {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = 10*n + int(digit-'0')
	}
	return n, 0 < len(word) && len(word) <= 18
}

// decisiveLength is how much of a line it takes to tell its format.
const decisiveLength = 1 << 10

// Opening returns the start of a file's first line that is no comment, which
// tells the formats apart. If whole is false, more text could lengthen it.
func Opening(text []byte) (line []byte, whole bool) {
	start := Lines{Rest: text}
	line, _ = start.NextCode()
	return line[:min(len(line), decisiveLength)], len(start.Rest) > 0 || len(line) >= decisiveLength
}
