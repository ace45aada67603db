package partition

import (
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Intervals cuts the input words into equal ranges, reading a word as a binary
// number whose first input is the most significant bit. With fewer words than
// ranges, each word is a range.
func Intervals(inputs int, ranges int64) Rule {
	r := Rule{Inputs: inputs}
	r.Ranges = min(ranges, 1<<r.rangeBits())
	if r.Ranges&(r.Ranges-1) != 0 {
		return r
	}
	// A power of two needs no comparators: it fixes the leading inputs.
	var leading []int
	for input := bits.TrailingZeros64(uint64(r.Ranges)) - 1; input >= 0; input-- {
		leading = append(leading, input)
	}
	return Fixed(inputs, leading)
}

// rangeBits is how many leading inputs the ranges look at.
func (r Rule) rangeBits() int { return min(r.Inputs, MaxSelectors) }

// start returns the least number in a range: ⌈cube × 2^bits ÷ ranges⌉.
func (r Rule) start(cube Cube) uint64 {
	high, low := bits.Mul64(uint64(cube), 1<<r.rangeBits())
	quotient, remainder := bits.Div64(high, low, uint64(r.Ranges))
	if remainder != 0 {
		quotient++
	}
	return quotient
}

func (r Rule) rangeOf(word aig.Word) Cube {
	leading := slices.Clone(word[:r.rangeBits()])
	slices.Reverse(leading)
	high, low := bits.Mul64(number(leading), uint64(r.Ranges))
	quotient, _ := bits.Div64(high, low, 1<<r.rangeBits())
	return Cube(quotient)
}

// numeral spreads a number over the leading inputs.
func (r Rule) numeral(n uint64) aig.Word {
	word := aig.WordOf(n, r.rangeBits())
	slices.Reverse(word)
	return word
}

// prefixes covers a range with aligned blocks, each given by its leading bits.
func (r Rule) prefixes(cube Cube) []aig.Word {
	var prefixes []aig.Word
	for at, end := r.start(cube), r.start(cube+1); at < end; {
		free := min(bits.TrailingZeros64(at), bits.Len64(end-at)-1)
		prefixes = append(prefixes, r.numeral(at)[:r.rangeBits()-free])
		at += 1 << free
	}
	return prefixes
}
