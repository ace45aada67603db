package lrat

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
)

// step is a line of a proof: "number literals 0 hints 0", or "number d clauses 0".
type step struct {
	number  int32
	deletes bool
	// clauses are the hints, or those to delete.
	literals, clauses []int32
}

// scanner reads steps. It takes single spaces and plain numbers only, so that no other checker can read a proof differently.
type scanner struct {
	source io.Reader
	// unread is a part of buffer, which grows to hold the longest line.
	buffer, unread []byte
	bytes          int64
	numbers        []int32
}

var errSyntax = errors.New("it is no line of LRAT text")

// line returns the next one with its line feed, or [io.EOF].
func (s *scanner) line() ([]byte, error) {
	for searched := 0; ; {
		if end := bytes.IndexByte(s.unread[searched:], '\n'); end >= 0 {
			line := s.unread[:searched+end+1]
			s.unread = s.unread[len(line):]
			return line, nil
		}
		if searched = len(s.unread); searched == len(s.buffer) {
			s.buffer = make([]byte, 2*searched)
		}
		copy(s.buffer, s.unread)
		read, err := io.ReadAtLeast(s.source, s.buffer[searched:], 1)
		if errors.Is(err, io.EOF) && searched > 0 {
			return nil, errors.New("it is cut off")
		} else if err != nil {
			return nil, err
		}
		s.unread, s.bytes = s.buffer[:searched+read], s.bytes+int64(read)
	}
}

// step returns the next, which is valid until the one after.
func (s *scanner) step() (next step, err error) {
	line, err := s.line()
	if err != nil {
		return next, err
	}
	s.numbers = s.numbers[:0]
	for at := 0; at < len(line); at++ {
		if line[at] == 'd' && len(s.numbers) == 1 && !next.deletes && line[at+1] == ' ' {
			next.deletes, at = true, at+2
		}
		sign := int64(1)
		if line[at] == '-' {
			sign, at = -1, at+1
		}
		first, number := at, int64(0)
		for ; line[at]-'0' <= 9; at++ {
			number = 10*number + int64(line[at]-'0')
		}
		const mostDigits = 10
		isPlain := line[first] != '0' || at == first+1 && sign > 0
		if at == first || at-first > mostDigits || number > math.MaxInt32 || !isPlain || line[at] != ' ' && line[at] != '\n' {
			return next, errSyntax
		}
		s.numbers = append(s.numbers, int32(sign*number))
	}

	rest := s.numbers[1:]
	if end := slices.Index(rest, 0); end >= 0 && !next.deletes {
		next.literals, rest = rest[:end], rest[end+1:]
	}
	if len(rest) == 0 || slices.Index(rest, 0) != len(rest)-1 {
		return next, errSyntax
	}
	next.number, next.clauses = s.numbers[0], rest[:len(rest)-1]
	return next, nil
}
