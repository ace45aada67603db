package cnf

// Lookup defines a variable as the function of inputs whose value on row r is
// table[r], with the first input as the lowest bit of r. It has a clause for each
// prime implicant of the function and of its complement, so that unit
// propagation draws every consequence.
func (f *Formula) Lookup(table []bool, inputs []Lit) Lit {
	out := f.Variable()
	// constant reports whether the rows that agree with row on the bits of care all have one value.
	constant := func(care, row int) bool {
		free := (len(table) - 1) &^ care
		for bits := free; bits != 0; bits = (bits - 1) & free {
			if table[row&care|bits] != table[row&care] {
				return false
			}
		}
		return true
	}
	for care := range table {
		for row := range table {
			if row&^care != 0 || !constant(care, row) {
				continue
			}
			clause, prime := []Lit{out.NotIf(!table[row])}, true
			for i, input := range inputs {
				if bit := 1 << i; care&bit != 0 {
					clause = append(clause, input.NotIf(row&bit != 0))
					prime = prime && !constant(care&^bit, row)
				}
			}
			if prime {
				f.Add(clause...)
			}
		}
	}
	return out
}

// AtLeast asserts number ≥ bound. Both have their most significant bit first.
func (f *Formula) AtLeast(number, bound []Lit) {
	tied := f.Variable() // the bits so far leave the comparison open
	f.Add(tied)
	for i, bit := range number {
		next := f.Variable()
		f.Add(-tied, -bound[i], bit)
		f.Add(-tied, -bound[i], next)
		f.Add(-tied, bit, next)
		tied = next
	}
}
