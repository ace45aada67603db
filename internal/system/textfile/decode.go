package textfile

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// IsBinaryAIGER reports whether data starts as binary AIGER does.
func IsBinaryAIGER(data []byte) bool {
	return len(data) > 4 && string(data[:4]) == "aig " && '0' <= data[4] && data[4] <= '9'
}

// decode may overwrite data.
func decode(data []byte) ([]byte, error) {
	if IsBinaryAIGER(data) {
		return data, nil
	}
	if wide := wideEncoding(data); wide != nil {
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return nil, err
		}
	}
	data = bytes.TrimLeft(data, "\ufeff")
	if IsBinaryAIGER(data) {
		return nil, errors.New("this is binary AIGER that was saved as text, which damages it; copy the original byte for byte")
	}
	const dosEndOfFile = "\x1a"
	return unixLines(ValidUTF8(bytes.TrimSuffix(data, []byte(dosEndOfFile)))), nil
}

// wideEncoding recognises UTF-16 and UTF-32. With no mark it relies on the
// first character being ASCII, as it is in every format that lecast reads.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case len(data) < 2:
		return nil
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// ValidUTF8 reads each stray byte as Latin-1. One replacement character for
// them all would merge names that differ only in such bytes.
func ValidUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	valid := make([]byte, 0, len(data)+len(data)/8)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = rune(data[0])
		}
		valid, data = utf8.AppendRune(valid, r), data[size:]
	}
	return valid
}

// unixLines turns CR, CRLF and the CRCRLF of a double conversion into LF, in place.
func unixLines(data []byte) []byte {
	first := bytes.IndexByte(data, '\r')
	if first < 0 {
		return data
	}
	lines := data[:first]
	for i := first; i < len(data); i++ {
		switch rest := data[i+1:]; {
		case data[i] != '\r':
			lines = append(lines, data[i])
		case !bytes.HasPrefix(rest, []byte("\n")) && !bytes.HasPrefix(rest, []byte("\r\n")):
			lines = append(lines, '\n')
		}
	}
	return lines
}
