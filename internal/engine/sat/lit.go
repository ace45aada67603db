package sat

// Var is a variable, numbered from 0.
type Var uint32

// Lit is a variable or its negation.
type Lit uint32

// Lit returns the variable's positive literal.
func (v Var) Lit() Lit { return Lit(v << 1) }

// Var returns the variable that l refers to.
func (l Lit) Var() Var { return Var(l >> 1) }

// Negated reports whether l is the negation of its variable.
func (l Lit) Negated() bool { return l&1 != 0 }

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf returns the negation of l if negate is set, and l otherwise.
func (l Lit) NotIf(negate bool) Lit {
	if negate {
		return l ^ 1
	}
	return l
}

// Status is the answer to a query.
type Status uint8

// Unknown means that the budget ran out or the context ended.
const (
	Unknown Status = iota
	Sat
	Unsat
)

// truth is a literal's value. Outside the scope both literals of a variable are
// yes, which hides its clauses from propagation at no cost.
type truth int8

const (
	no    truth = -1
	unset truth = 0
	yes   truth = 1
)
