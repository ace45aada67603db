package partition

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Function is a truth table for Construction 1. A chunk's first input is the
// lowest bit of the row.
type Function []bool

// The paper's three functions.
var (
	Xor2  = parity(2)
	Maj3  = tabulate(3, func(row uint) bool { return bits.OnesCount(row) >= 2 })
	Bent4 = tabulate(4, func(row uint) bool { return bits.OnesCount(row&(row>>2)&3) == 1 }) // x1·x3 ⊕ x2·x4
)

func tabulate(inputs int, value func(row uint) bool) Function {
	table := make(Function, 1<<inputs)
	for row := range table {
		table[row] = value(uint(row))
	}
	return table
}

func parity(inputs int) Function {
	return tabulate(inputs, func(row uint) bool { return bits.OnesCount(row)%2 == 1 })
}

// ParseFunction reads a truth table, row 0 first.
func ParseFunction(text string) (Function, error) {
	table, err := aig.ParseWord(text)
	switch rows := len(table); {
	case err != nil:
		return nil, err
	case rows < 2 || rows > 1<<MaxChunk || rows&(rows-1) != 0:
		return nil, fmt.Errorf("%q has %d rows, and a truth table has 2, 4, 8 … %d", text, rows, 1<<MaxChunk)
	case !slices.Contains(table, !table[0]):
		return nil, fmt.Errorf("%q is constant, so it splits nothing", text)
	}
	return Function(table), nil
}

// Arity returns the number of inputs of f.
func (f Function) Arity() int { return bits.TrailingZeros(uint(len(f))) }

// Consecutive groups the inputs in order, size at a time. The last group is
// short if size does not divide inputs, unless overlap lets it reach back into
// the group before.
func Consecutive(inputs, size int, overlap bool) [][]int {
	var groups [][]int
	for start := 0; start < inputs; start += size {
		from, to := start, min(start+size, inputs)
		if overlap {
			from = max(0, to-size)
		}
		var group []int
		for input := from; input < to; input++ {
			group = append(group, input)
		}
		groups = append(groups, group)
	}
	return groups
}

// Chunks is the paper's Construction 1: f splits each group of inputs. A group
// too short for f is split by its parity, which stays balanced.
func Chunks(inputs int, f Function, groups [][]int) Rule {
	r := Rule{Inputs: inputs}
	for _, group := range groups {
		table := f
		if len(group) < f.Arity() {
			table = parity(len(group))
		}
		r.Selectors = append(r.Selectors, Selector{Inputs: group, Table: table})
	}
	return r
}

// Fixed has a cube for each assignment to the inputs at the given positions.
func Fixed(inputs int, positions []int) Rule {
	return Chunks(inputs, parity(1), slices.Collect(slices.Chunk(positions, 1)))
}
