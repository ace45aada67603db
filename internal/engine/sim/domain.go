package sim

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// domain is a box as one group sees it, over the group's own inputs.
type domain struct {
	// base is a word of the domain. An input that is in no digit always has its value there.
	base aig.Word
	// digits each have at least two distinct rows, and no constant input.
	digits []Factor
}

var bothRows = []uint32{0, 1}

// project returns the values that the words of a box give to some inputs, which
// are in ascending order. The box must have a word.
func project(box Box, inputs []int) domain {
	d := domain{base: make(aig.Word, len(inputs)), digits: make([]Factor, 0, len(inputs))}
	bound := make([]bool, len(inputs))
	var local [maxFactorInputs]int
	for _, factor := range box {
		var seen uint32
		for i, input := range factor.Inputs {
			if position, ok := slices.BinarySearch(inputs, input); ok {
				local[i], bound[position] = position, true
				seen |= 1 << i
			}
		}
		d.add(Factor{local[:len(factor.Inputs)], factor.Rows}, seen)
	}
	positions := make([]int, len(inputs))
	for i := range positions {
		if positions[i] = i; !bound[i] {
			d.digits = append(d.digits, Factor{positions[i : i+1], bothRows})
		}
	}
	return d
}

// add takes in those inputs of a factor whose bits are set in seen.
func (d *domain) add(factor Factor, seen uint32) {
	var varying uint32
	for _, row := range factor.Rows {
		varying |= (row ^ factor.Rows[0]) & seen
	}
	var digit Factor
	if varying != 0 {
		digit = Factor{make([]int, 0, len(factor.Inputs)), make([]uint32, len(factor.Rows))}
	}
	for i, input := range factor.Inputs {
		if seen>>i&1 != 0 {
			d.base[input] = factor.Rows[0]>>i&1 != 0
		}
		if varying>>i&1 != 0 {
			for r, row := range factor.Rows {
				digit.Rows[r] |= row >> i & 1 << len(digit.Inputs)
			}
			digit.Inputs = append(digit.Inputs, input)
		}
	}
	if varying != 0 {
		slices.Sort(digit.Rows)
		digit.Rows = slices.Compact(digit.Rows)
		d.digits = append(d.digits, digit)
	}
}

// lift returns a word of the box, over that many inputs, that agrees with a word of its projection.
func lift(box Box, inputs []int, local aig.Word, width int) aig.Word {
	word := make(aig.Word, width)
	for i, input := range inputs {
		word[input] = local[i]
	}
	for _, factor := range box {
		var seen, value uint32
		for i, input := range factor.Inputs {
			if _, ok := slices.BinarySearch(inputs, input); ok {
				seen |= 1 << i
				value |= uint32(aig.Const(word[input])) << i
			}
		}
		factor.write(word, factor.Rows[slices.IndexFunc(factor.Rows, func(row uint32) bool { return row&seen == value })])
	}
	return word
}

func (f Factor) write(word aig.Word, row uint32) {
	for i, input := range f.Inputs {
		word[input] = row>>i&1 != 0
	}
}

// words counts the domain's words.
func (d domain) words() float64 {
	words := 1.0
	for _, digit := range d.digits {
		words *= float64(len(digit.Rows))
	}
	return words
}

// varying marks the inputs that are in a digit.
func (d domain) varying() []bool {
	varying := make([]bool, len(d.base))
	for _, digit := range d.digits {
		for _, input := range digit.Inputs {
			varying[input] = true
		}
	}
	return varying
}

// fix returns the words of d that give a varying input that value.
func (d domain) fix(input int, value bool) domain {
	half := domain{base: slices.Clone(d.base), digits: make([]Factor, 0, len(d.digits))}
	for _, digit := range d.digits {
		i := slices.Index(digit.Inputs, input)
		if i < 0 {
			half.digits = append(half.digits, digit)
			continue
		}
		rows := slices.DeleteFunc(slices.Clone(digit.Rows), func(row uint32) bool { return row>>i&1 != 0 != value })
		half.add(Factor{digit.Inputs, rows}, 1<<len(digit.Inputs)-1)
	}
	return half
}

// inputSets lists the inputs of each digit.
func (d domain) inputSets() [][]int {
	sets := make([][]int, len(d.digits))
	for i, digit := range d.digits {
		sets[i] = digit.Inputs
	}
	return sets
}

// key spells the domain out in full, so equal keys mean equal domains.
func (d domain) key() string {
	rows := make([][]uint32, len(d.digits))
	for i, digit := range d.digits {
		rows[i] = digit.Rows
	}
	key := appendSets(appendSets(make([]byte, 0, 8*len(d.base)), d.inputSets()), rows)
	for _, bit := range d.base {
		key = append(key, byte(aig.Const(bit)))
	}
	return string(key)
}
