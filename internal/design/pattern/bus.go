package pattern

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Bus is the bits of one number, or a single bit.
type Bus struct {
	Name string
	// Positions starts with the least significant.
	Positions []int
}

// Buses groups the bits of each bus that has no gap in its indexes, in the place of the first of them.
func Buses(names []string) (all []Bus) {
	bits, indexes := map[string][]int{}, make([]int, len(names))
	for i, name := range names {
		if bus, index, isBit := Split(name); isBit && index >= 0 {
			bits[bus], indexes[i] = append(bits[bus], i), index
		}
	}
	isGrouped, heads := make([]bool, len(names)), map[int]Bus{}
	for name, positions := range bits {
		first := positions[0]
		slices.SortStableFunc(positions, func(a, b int) int { return indexes[a] - indexes[b] })
		low, isWhole := indexes[positions[0]], len(positions) > 1
		for k, i := range positions {
			isWhole = isWhole && indexes[i] == low+k
		}
		if !isWhole {
			continue
		}
		if low > 0 {
			name = fmt.Sprintf("%s[%d:%d]", name, low+len(positions)-1, low)
		}
		for _, i := range positions {
			isGrouped[i] = true
		}
		heads[first] = Bus{name, positions}
	}
	all = make([]Bus, 0, len(names))
	for i, name := range names {
		if !isGrouped[i] {
			all = append(all, Bus{name, []int{i}})
		} else if bus, isHead := heads[i]; isHead {
			all = append(all, bus)
		}
	}
	return all
}

// Has reports whether some marks, by position, include one of its bits.
func (b Bus) Has(marks []bool) bool {
	return slices.ContainsFunc(b.Positions, func(i int) bool { return marks[i] })
}

// Bits picks its own from the characters of all positions, the most significant first.
func (b Bus) Bits(all []byte) string {
	bits := make([]byte, len(b.Positions))
	for k, i := range b.Positions {
		bits[len(bits)-1-k] = all[i]
	}
	return string(bits)
}

// Value writes it as a hexadecimal number or, with an x or a z in it, as a binary one.
func (b Bus) Value(all []byte) string {
	bits := b.Bits(all)
	if len(bits) == 1 {
		return bits
	}
	if number, ok := new(big.Int).SetString(bits, 2); ok {
		return fmt.Sprintf("0x%0*x", (len(bits)+3)/4, number)
	}
	return "0b" + bits
}

// Sum writes some names in short: neighbouring bits of a bus become a slice, and a long list ends with a count.
func Sum(names []string) string {
	const most = 4
	type run struct {
		name      string
		low, high int
		size      int
	}
	var runs []run
	for _, name := range names {
		bus, index, isBit := Split(name)
		if len(runs) > 0 {
			last := &runs[len(runs)-1]
			if other, _, wasBit := Split(last.name); isBit && wasBit && bus == other && (index == last.high+1 || index == last.low-1) {
				last.low, last.high, last.size = min(last.low, index), max(last.high, index), last.size+1
				continue
			}
		}
		runs = append(runs, run{name, index, index, 1})
	}
	var shown []string
	rest := len(names)
	for _, r := range runs[:min(most, len(runs))] {
		if rest -= r.size; r.size > 1 {
			bus, _, _ := Split(r.name)
			r.name = fmt.Sprintf("%s[%d:%d]", bus, r.high, r.low)
		}
		shown = append(shown, r.name)
	}
	if rest > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), rest)
	}
	return strings.Join(shown, ", ")
}
