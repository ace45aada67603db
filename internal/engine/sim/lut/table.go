package lut

// Table is a function of three variables. Bit r is its value on row r, and the
// first variable is the lowest bit of r.
type Table uint8

// The three variables, from which Go's operators build any other table.
const (
	A Table = 0xAA
	B Table = 0xCC
	C Table = 0xF0
)

// Variables lists A, B and C.
var Variables = [3]Table{A, B, C}

// Of composes t with three functions.
func (t Table) Of(a, b, c Table) Table { return Table(t.Eval(uint64(a), uint64(b), uint64(c))) }

// Eval applies t to 64 rows at once.
func (t Table) Eval(a, b, c uint64) uint64 {
	m := &normalForms[t]
	return m[0] ^ m[1]&a ^ (m[2]^m[3]&a)&b ^ (m[4]^m[5]&a^(m[6]^m[7]&a)&b)&c
}

// normalForms writes each table as an XOR of products, a mask for each product.
var normalForms = func() (forms [256][8]uint64) {
	for t := range forms {
		products := Table(t)
		for i, variable := range Variables {
			products ^= products << (1 << i) & variable
		}
		for product := range forms[t] {
			forms[t][product] = -uint64(products >> product & 1)
		}
	}
	return forms
}()

// Reads reports whether t depends on variable i.
func (t Table) Reads(i int) bool { return (t<<(1<<i)^t)&Variables[i] != 0 }

// NotIf returns the complement of t if invert is set.
func (t Table) NotIf(invert bool) Table {
	if invert {
		return ^t
	}
	return t
}
