package sim

import (
	"slices"

	"github.com/lecast/lecast/internal/engine/sim/kernel"
	"github.com/lecast/lecast/internal/logic/aig"
)

// maxLaneWords bounds the first loop's table. One factor alone always fits.
const maxLaneWords = 1 << maxFactorInputs

// layout assigns a domain's digits to the lanes and the loops of a kernel.
type layout struct {
	domain
	// lanes is the digits whose combinations fill the vectors of the first loop.
	// loops has a digit for each further loop, outermost first.
	lanes, loops []Factor
	laneWords    int
	// constants is the inputs that do not vary. They ride in the first loop.
	constants []int
}

// arrange lays out a domain, given an order of its digits from the innermost
// out. The outermost go to the lanes, until at most an eighth of those are spare.
func arrange(d domain, order []int) layout {
	l := layout{domain: d, laneWords: 1, lanes: make([]Factor, 0, 9), loops: make([]Factor, 0, len(order))}
	for _, i := range slices.Backward(order) {
		digit := d.digits[i]
		spare := -l.laneWords & (kernel.Lanes - 1)
		if 8*spare > l.laneWords && l.laneWords*len(digit.Rows) <= maxLaneWords {
			l.lanes, l.laneWords = append(l.lanes, digit), l.laneWords*len(digit.Rows)
		} else {
			l.loops = append(l.loops, digit)
		}
	}
	for input, varies := range d.varying() {
		if !varies {
			l.constants = append(l.constants, input)
		}
	}
	return l
}

func (l layout) laneInputs() []int {
	inputs := make([]int, 0, len(l.base))
	for _, digit := range l.lanes {
		inputs = append(inputs, digit.Inputs...)
	}
	return append(inputs, l.constants...)
}

func (l layout) shape() kernel.Shape {
	shape := kernel.Shape{l.laneInputs()}
	for _, digit := range l.loops {
		shape = append(shape, digit.Inputs)
	}
	return shape
}

// space builds the loops' tables, reusing the memory of lanes. Spare lanes
// repeat earlier words, so every lane holds a word of the domain.
func (l layout) space(lanes []kernel.Vector) kernel.Space {
	width, rows := max(1, len(l.laneInputs())), (l.laneWords+kernel.Lanes-1)/kernel.Lanes
	lanes = kernel.Vectors(lanes, rows*width)
	clear(lanes)
	column := 0
	set := func(column, first, end int) {
		for first < end {
			run := min(end-first, 64-first%64)
			lanes[first/kernel.Lanes*width+column][first%kernel.Lanes/64] |= (1<<run - 1) << (first % 64)
			first += run
		}
	}
	total, run := rows*kernel.Lanes, 1
	for _, digit := range l.lanes {
		for first, r := 0, 0; first < total; first += run {
			for i := range digit.Inputs {
				if digit.Rows[r]>>i&1 != 0 {
					set(column+i, first, min(total, first+run))
				}
			}
			if r++; r == len(digit.Rows) {
				r = 0
			}
		}
		column, run = column+len(digit.Inputs), run*len(digit.Rows)
	}
	for i, input := range l.constants {
		if l.base[input] {
			set(column+i, 0, total)
		}
	}
	space := kernel.Space{Lanes: lanes, Rows: make([][]uint32, len(l.loops))}
	for i, digit := range l.loops {
		space.Rows[i] = digit.Rows
	}
	return space
}

// word returns the word at a position of the layout's space.
func (l layout) word(at *kernel.Position) aig.Word {
	word := slices.Clone(l.base)
	number := at.Rows[0]*kernel.Lanes + at.Lane
	for _, digit := range l.lanes {
		digit.write(word, digit.Rows[number%len(digit.Rows)])
		number /= len(digit.Rows)
	}
	for i, digit := range l.loops {
		digit.write(word, digit.Rows[at.Rows[1+i]])
	}
	return word
}

// fillRow sets row to the vector at a position: the value of each input in every lane.
func (l layout) fillRow(row []kernel.Vector, space kernel.Space, at *kernel.Position) {
	for input, bit := range l.word(at) {
		for part := range row[input] {
			row[input][part] = -uint64(aig.Const(bit))
		}
	}
	inputs := l.laneInputs()
	for column, input := range inputs {
		row[input] = space.Lanes[at.Rows[0]*len(inputs)+column]
	}
}
