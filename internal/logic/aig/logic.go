package aig

// Or returns a literal for a OR b.
func (g *Graph) Or(a, b Lit) Lit { return g.And(a.Not(), b.Not()).Not() }

// Xor returns a literal for a XOR b. All polarities of a and b share one gate.
func (g *Graph) Xor(a, b Lit) Lit {
	invert := a.Inverted() != b.Inverted()
	a, b = a.Node().Lit(), b.Node().Lit()
	return g.Or(g.And(a, b.Not()), g.And(a.Not(), b)).NotIf(invert)
}

// Mux returns a literal that is then where cond holds, and otherwise elsewhere.
func (g *Graph) Mux(cond, then, otherwise Lit) Lit {
	switch {
	case then == otherwise:
		return then
	case then == True:
		return g.Or(cond, otherwise)
	case otherwise == True:
		return g.Or(cond.Not(), then)
	}
	return g.Or(g.And(cond, then), g.And(cond.Not(), otherwise))
}

// AndAll returns the conjunction of lits, as a balanced tree.
func (g *Graph) AndAll(lits ...Lit) Lit { return tree(lits, True, g.And) }

// OrAll returns the disjunction of lits, as a balanced tree.
func (g *Graph) OrAll(lits ...Lit) Lit { return tree(lits, False, g.Or) }

// XorAll returns the parity of lits, as a balanced tree.
func (g *Graph) XorAll(lits ...Lit) Lit { return tree(lits, False, g.Xor) }

func tree(lits []Lit, empty Lit, join func(a, b Lit) Lit) Lit {
	switch len(lits) {
	case 0:
		return empty
	case 1:
		return lits[0]
	}
	half := len(lits) / 2
	return join(tree(lits[:half], empty, join), tree(lits[half:], empty, join))
}

// Lookup returns a literal for the function of inputs whose value on row r is
// table[r]. The first input is the lowest bit of r.
func (g *Graph) Lookup(table []bool, inputs []Lit) Lit {
	if len(inputs) == 0 {
		return Const(table[0])
	}
	half, last := len(table)/2, len(inputs)-1
	return g.Mux(inputs[last], g.Lookup(table[half:], inputs[:last]), g.Lookup(table[:half], inputs[:last]))
}

// Choice is a multiplexer. With Then the complement of Else, it is Cond XOR Else.
type Choice struct{ Cond, Then, Else Lit }

// IsXor reports whether the multiplexer is Cond XOR Else.
func (c Choice) IsXor() bool { return c.Then == c.Else.Not() }

// AsChoice recognises gate n as the top of the three gates of a multiplexer or
// an XOR. The plain literal of n equals the result.
func (g *Graph) AsChoice(n Node) (Choice, bool) {
	top := g.Gate(n)
	if !top.A.Inverted() || !top.B.Inverted() || !g.IsGate(top.A.Node()) || !g.IsGate(top.B.Node()) {
		return Choice{}, false
	}
	p, q := g.Gate(top.A.Node()), g.Gate(top.B.Node())
	for _, first := range [2]Gate{p, {p.B, p.A}} {
		for _, second := range [2]Gate{q, {q.B, q.A}} {
			if first.A == second.A.Not() {
				return Choice{Cond: first.A, Then: first.B.Not(), Else: second.B.Not()}, true
			}
		}
	}
	return Choice{}, false
}
