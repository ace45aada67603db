package lut

import "slices"

// step is one gate of a decomposition. It reads up to three variables, and its
// result takes the place of the first.
type step struct {
	variables [3]int
	table     Table
}

// mux is "c ? b : a".
const mux = A&^C | B&C

// decompose writes f as a chain of at most limit gates, each of which leaves f
// with fewer variables (Ashenhurst, 1957). The last gate's result is f. It
// prefers the variables that come first in order, and reports whether it succeeded.
func decompose(f truth, order []int, limit int) ([]step, bool) {
	var steps []step
	for {
		order = slices.DeleteFunc(order, func(v int) bool { return !f.reads(v) })
		if len(steps)+len(order)/2 > limit {
			return nil, false
		}
		if len(order) <= 3 {
			return append(steps, lastStep(&f, order)), true
		}
		next, ok := peel(&f, order)
		if !ok {
			return nil, false
		}
		steps = append(steps, next)
	}
}

func lastStep(f *truth, variables []int) (last step) {
	copy(last.variables[:], variables)
	for row := range 8 {
		index := 0
		for i, v := range variables {
			index |= row >> i & 1 << v
		}
		last.table |= Table(f[index/64]>>(index%64)&1) << row
	}
	return last
}

// peel finds a gate that f can be restated on, and restates it. Best is one that
// stands for three variables. Next is one that stands for two and may read a third.
func peel(f *truth, order []int) (next step, found bool) {
	var rest truth
	// Cofactors are indexed by the values of the variables, with the first as bit 0.
	var halves [2]truth
	var quarters [4]truth
	var eighths [8]truth
	for j, y := range order {
		f.cofactor(y, &halves[0], &halves[1])
		for _, x := range order[:j] {
			halves[0].cofactor(x, &quarters[0], &quarters[1])
			halves[1].cofactor(x, &quarters[2], &quarters[3])
			if table, other, ok := twoKinds(quarters[:]); ok && (!found || next.table.Reads(2)) {
				next, found = step{[3]int{x, y}, table | table<<4}, true
				rest.apply(mux, &quarters[0], other, &columns[x])
			}
			for _, z := range order {
				if z == x || z == y {
					continue
				}
				for i := range 3 {
					quarters[i].cofactor(z, &eighths[i], &eighths[4+i])
				}
				if _, _, ok := twoKinds(eighths[:3]); !ok {
					continue
				}
				quarters[3].cofactor(z, &eighths[3], &eighths[7])
				if table, other, ok := twoKinds(eighths[:]); ok {
					f.apply(mux, &eighths[0], other, &columns[x])
					return step{[3]int{x, y, z}, table}, true
				}
				low, lowOther, lowOK := twoKinds(eighths[:4])
				high, highOther, highOK := twoKinds(eighths[4:])
				if lowOK && highOK && !found {
					next, found = step{[3]int{x, y, z}, low | high<<4}, true
					eighths[0].apply(mux, &eighths[0], lowOther, &columns[x])
					eighths[4].apply(mux, &eighths[4], highOther, &columns[x])
					rest.apply(mux, &eighths[0], &eighths[4], &columns[z])
				}
			}
		}
	}
	*f = rest
	return next, found
}

// twoKinds reports whether every cofactor equals the first or one other. The
// table has a bit set for each that is the other.
func twoKinds(cofactors []truth) (table Table, other *truth, ok bool) {
	other = &cofactors[0]
	for i := 1; i < len(cofactors); i++ {
		switch {
		case cofactors[i] == cofactors[0]:
			continue
		case table == 0:
			other = &cofactors[i]
		case cofactors[i] != *other:
			return 0, nil, false
		}
		table |= 1 << i
	}
	return table, other, true
}
