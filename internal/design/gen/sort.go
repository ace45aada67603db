package gen

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
)

// SortAlgorithm names a way to sort.
type SortAlgorithm string

// The three algorithms of the paper's benchmarks.
const (
	Bubble    SortAlgorithm = "bubble"
	Selection SortAlgorithm = "selection"
	Pancake   SortAlgorithm = "pancake"
)

// SortAlgorithms lists what [Sort] accepts.
var SortAlgorithms = []SortAlgorithm{Bubble, Selection, Pancake}

// The largest sorting circuit, a pancake, has some ten million gates.
const (
	MaxSortNumbers = 64
	MaxSortBits    = 64
)

// Sort returns a circuit that sorts k unsigned numbers of l bits. It reads the
// buses x0, x1, … and writes y0 ≤ y1 ≤ …, with bit 0 the least significant.
func Sort(algorithm SortAlgorithm, k, l int) (netlist.Circuit, error) {
	sort, known := map[SortAlgorithm]func(logic, []bus){Bubble: bubble, Selection: selection, Pancake: pancake}[algorithm]
	switch {
	case !known:
		return netlist.Circuit{}, fmt.Errorf("unknown sorting algorithm %q; choose one of %q", algorithm, SortAlgorithms)
	case k < 2 || k > MaxSortNumbers:
		return netlist.Circuit{}, fmt.Errorf("a sorting circuit takes 2 to %d numbers, not %d", MaxSortNumbers, k)
	case l < 1 || l > MaxSortBits:
		return netlist.Circuit{}, fmt.Errorf("the numbers to sort have 1 to %d bits, not %d", MaxSortBits, l)
	}
	g := logic{aig.New(k * l)}
	numbers := slices.Collect(slices.Chunk(bus(g.InputLits()), l))
	sort(g, numbers)
	var inputs, outputs []string
	for i := range k {
		inputs, outputs = append(inputs, "x"+strconv.Itoa(i)), append(outputs, "y"+strconv.Itoa(i))
	}
	return g.circuit(slices.Concat(numbers...), busNames(l, inputs...), busNames(l, outputs...)), nil
}

// bubble exchanges neighbours that are out of order, in ever shorter passes.
func bubble(g logic, x []bus) {
	for end := len(x) - 1; end > 0; end-- {
		for i := range end {
			swap := g.less(x[i+1], x[i])
			x[i], x[i+1] = g.choose(swap, x[i+1], x[i]), g.choose(swap, x[i], x[i+1])
		}
	}
}

// selection exchanges the first unsorted number with the least of them.
func selection(g logic, x []bus) {
	for ; len(x) > 1; x = x[1:] {
		least, position := g.first(x, g.less)
		for i := 1; i < len(x); i++ {
			x[i] = g.choose(g.equals(position, i), x[0], x[i])
		}
		x[0] = least
	}
}

// pancake only ever reverses a prefix: first the one that ends at the greatest
// unsorted number, and then all the unsorted numbers, which puts it in its place.
func pancake(g logic, x []bus) {
	for ; len(x) > 1; x = x[:len(x)-1] {
		_, position := g.first(x, func(a, b bus) aig.Lit { return g.less(b, a) })
		stack := slices.Clone(x)
		for end := 1; end < len(x); end++ {
			flip := g.equals(position, end)
			for i := 0; i <= end; i++ {
				x[i] = g.choose(flip, stack[end-i], x[i])
			}
		}
		slices.Reverse(x)
	}
}

// first scans x for the number that comes before all others, and its position.
func (g logic) first(x []bus, before func(a, b bus) aig.Lit) (number, position bus) {
	width := bits.Len(uint(len(x) - 1))
	number, position = x[0], constant(0, width)
	for i := 1; i < len(x); i++ {
		better := before(x[i], number)
		number, position = g.choose(better, x[i], number), g.choose(better, constant(i, width), position)
	}
	return number, position
}
