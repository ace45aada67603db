package gen

import (
	"fmt"
	"slices"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
)

// MultiplierAlgorithm names a way to multiply.
type MultiplierAlgorithm string

// The multipliers. All end in ripple-carry adders.
const (
	Array     MultiplierAlgorithm = "array"
	Wallace   MultiplierAlgorithm = "wallace"
	Dadda     MultiplierAlgorithm = "dadda"
	Karatsuba MultiplierAlgorithm = "karatsuba"
)

// MultiplierAlgorithms lists what [Multiplier] accepts.
var MultiplierAlgorithms = []MultiplierAlgorithm{Array, Wallace, Dadda, Karatsuba}

// MaxMultiplierBits gives a circuit of some ten million gates.
const MaxMultiplierBits = 1024

// Multiplier returns a circuit that multiplies the unsigned buses a and b into
// p, which is twice as wide. Bit 0 is the least significant.
func Multiplier(algorithm MultiplierAlgorithm, bits int) (netlist.Circuit, error) {
	multiply, known := map[MultiplierAlgorithm]func(g logic, a, b bus) bus{
		Array: array, Wallace: wallace, Dadda: dadda, Karatsuba: karatsuba,
	}[algorithm]
	switch {
	case !known:
		return netlist.Circuit{}, fmt.Errorf("unknown multiplier %q; choose one of %q", algorithm, MultiplierAlgorithms)
	case bits < 1 || bits > MaxMultiplierBits:
		return netlist.Circuit{}, fmt.Errorf("a multiplier's operands have 1 to %d bits, not %d", MaxMultiplierBits, bits)
	}
	g := logic{aig.New(2 * bits)}
	inputs := g.InputLits()
	return g.circuit(multiply(g, inputs[:bits], inputs[bits:]), busNames(bits, "a", "b"), busNames(2*bits, "p")), nil
}

// partialProducts returns a times each bit of b, shifted into place.
func partialProducts(g logic, a, b bus) []bus {
	rows := make([]bus, len(b))
	for j := range b {
		rows[j] = make(bus, len(a)+len(b))
		for i := range a {
			rows[j][i+j] = g.And(a[i], b[j])
		}
	}
	return rows
}

// array adds the partial products one after another, as on paper.
func array(g logic, a, b bus) bus {
	var product bus
	for _, row := range partialProducts(g, a, b) {
		product = g.add(product, row, len(row))
	}
	return product
}

// wallace turns every three rows into two with carry-save adders, until two are left.
func wallace(g logic, a, b bus) bus {
	rows, width := partialProducts(g, a, b), len(a)+len(b)
	for len(rows) > 2 {
		var next []bus
		for ; len(rows) >= 3; rows = rows[3:] {
			sums, carries := make(bus, width), make(bus, width+1)
			for i := range width {
				sums[i], carries[i+1] = g.fullAdder(rows[0][i], rows[1][i], rows[2][i])
			}
			next = append(next, sums, carries[:width])
		}
		rows = append(next, rows...)
	}
	rows = append(rows, nil)
	return g.add(rows[0], rows[1], width)
}

// dadda adds as late as it can: each stage shortens the columns only to the
// next of the heights …, 9, 6, 4, 3, 2.
func dadda(g logic, a, b bus) bus {
	width := len(a) + len(b)
	columns := make([]bus, width)
	for _, row := range partialProducts(g, a, b) {
		for i, bit := range row {
			if bit != aig.False {
				columns[i] = append(columns[i], bit)
			}
		}
	}
	var heights []int
	for height := 2; height < len(b); height = height * 3 / 2 {
		heights = append(heights, height)
	}
	for _, height := range slices.Backward(heights) {
		next := make([]bus, width+1)
		for i, column := range columns {
			for len(column)+len(next[i]) > height {
				operands := column[:min(3, len(column)+len(next[i])-height+1)]
				sum, carry := g.fullAdder(operands[0], operands[1], operands.bit(2))
				column, next[i], next[i+1] = column[len(operands):], append(next[i], sum), append(next[i+1], carry)
			}
			next[i] = append(next[i], column...)
		}
		columns = next[:width]
	}
	upper, lower := make(bus, width), make(bus, width)
	for i, column := range columns {
		upper[i], lower[i] = column.bit(0), column.bit(1)
	}
	return g.add(upper, lower, width)
}

// karatsuba splits both operands, and gets by with three products of halves.
func karatsuba(g logic, a, b bus) bus {
	// The sum of two halves has a bit more, so three bits would split for ever.
	if len(a) <= 3 {
		return array(g, a, b)
	}
	half := len(a) / 2
	sumOfHalves := func(x bus) bus { return g.add(x[:half], x[half:], len(x)-half+1) }
	low, high := karatsuba(g, a[:half], b[:half]), karatsuba(g, a[half:], b[half:])
	middle := g.subtract(g.subtract(karatsuba(g, sumOfHalves(a), sumOfHalves(b)), low), high)
	return g.add(slices.Concat(low, high), slices.Concat(constant(0, half), middle), 2*len(a))
}
