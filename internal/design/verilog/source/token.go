package source

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

type position struct{ file, line int32 }

type class uint8

const (
	// A symbol is one character, so an operator can be several tokens.
	symbol class = iota
	// A word is a keyword, a name or a system task.
	word
	escaped
	number
	quoted
	directive
	blank
	comment
	// attribute is a whole (* … *).
	attribute
	// foreign is a character that Yosys would take for the end of the file.
	foreign
)

type token struct {
	text string
	position
	class class
	// spaced says that a blank or a comment comes before it.
	spaced bool
}

func (t token) isName() bool { return t.class == escaped || t.class == word && t.text[0] != '$' }

// name drops the backslash, since \a and a are one name.
func (t token) name() string { return strings.TrimPrefix(t.text, `\`) }

func isBlank(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }
func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isWordByte(b byte) bool {
	return isDigit(b) || 'a' <= b|0x20 && b|0x20 <= 'z' || b == '_' || b == '$'
}

func span(text string, from int, holds func(byte) bool) int {
	for from < len(text) && holds(text[from]) {
		from++
	}
	return from
}

var basedDigits = regexp.MustCompile(`^'(?:[sS]?[bBoOdDhH][ \t]*[0-9a-fA-FxXzZ?_]+|[01xXzZ])`)

// lex returns the class and the length of the token that starts a text.
func lex(text string) (class, int) {
	switch first := text[0]; {
	case isBlank(first):
		return blank, span(text, 0, isBlank)
	case strings.HasPrefix(text, "//"):
		return comment, span(text, 0, func(b byte) bool { return b != '\n' })
	case strings.HasPrefix(text, "/*"):
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return comment, end + 4
		}
		return foreign, 2
	case first == '\\':
		return escaped, span(text, 0, func(b byte) bool { return !isBlank(b) })
	case first == '`':
		return directive, span(text, 1, isWordByte)
	case first == '"':
		end := 1
		for ; end < len(text) && text[end] != '"' && text[end] != '\n'; end++ {
			if text[end] == '\\' {
				end++
			}
		}
		if end >= len(text) || text[end] != '"' {
			return foreign, 1
		}
		return quoted, end + 1
	case first == '\'' && basedDigits.MatchString(text):
		return number, len(basedDigits.FindString(text))
	case isDigit(first):
		return number, span(text, 0, isWordByte)
	case isWordByte(first):
		return word, span(text, 0, isWordByte)
	case first == 0 || first >= utf8.RuneSelf:
		_, size := utf8.DecodeRuneInString(text)
		return foreign, size
	}
	return symbol, 1
}

// wordSet makes a set of keywords.
func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}
