package rtlil

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

func (p *parser) assignment() Assignment {
	a := Assignment{p.signal(), p.signal()}
	if len(a.To) != len(a.From) {
		p.fail("the sides differ in width")
		return Assignment{}
	}
	return a
}

func (p *parser) signal() Signal {
	word := p.word()
	switch word[0] {
	case '{':
		var parts []Signal
		for p.err == nil && (len(p.words) == 0 || p.words[0] != "}") {
			parts = append(parts, p.signal())
		}
		p.word()
		slices.Reverse(parts)
		return slices.Concat(parts...)
	case '\\', '$':
		return p.slice(word)
	}
	return p.constant(word)
}

// slice reads the range, if any, that follows a wire. It counts bits from 0, however the wire is declared.
func (p *parser) slice(name string) Signal {
	w := p.wires[name]
	if w == nil {
		p.fail("there is no wire %s", name)
		return nil
	}
	low, high := 0, w.Width-1
	if len(p.words) > 0 && p.words[0][0] == '[' {
		first, last, isRange := strings.Cut(strings.Trim(p.word(), "[]"), ":")
		if !isRange {
			last = first
		}
		var highErr, lowErr error
		high, highErr = strconv.Atoi(first)
		low, lowErr = strconv.Atoi(last)
		if highErr != nil || lowErr != nil || low < 0 || low > high || high >= w.Width {
			p.fail("wire %s has no such bits", name)
			return nil
		}
	}
	bits := make(Signal, high-low+1)
	for i := range bits {
		bits[i] = w.First + Bit(low+i)
	}
	return bits
}

// constant reads 5'01xz-, or a number of 32 bits. A - is a wildcard, and so z.
// A first digit of x stands for any that are left out.
func (p *parser) constant(word string) Signal {
	size, digits, isVector := strings.Cut(word, "'")
	width, err := strconv.Atoi(size)
	if digits = strings.TrimPrefix(digits, "s"); !isVector {
		width, digits = 32, fmt.Sprintf("%032b", uint32(width))
	}
	if err != nil || width < 0 || width > maxBits || strings.Trim(digits, "01xz-") != "" {
		p.fail("%q is no constant", word)
		return nil
	}
	bits, fill := make(Signal, width), X
	for i := range bits {
		if bits[i] = fill; i < len(digits) {
			bits[i] = max(Z, Zero-Bit(strings.IndexByte("01xz-", digits[len(digits)-1-i])))
			if fill = bits[i]; fill == One {
				fill = Zero
			}
		}
	}
	return bits
}
