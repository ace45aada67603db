package tseytin

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// A gate of any function has a truth table of one word. Only AND and OR may be wider.
const (
	maxTableInputs  = 6
	maxTableWidth   = maxTableInputs + 1
	maxTableClauses = 1 << maxTableInputs
)

const allRows = ^uint64(0)

// definition is a set of clauses that is equivalent to a gate. Its slices are reused.
type definition struct {
	// output holds exactly when one of the clauses of terms forces it.
	output  aig.Lit
	terms   []clause
	clauses []clause
	// reversible says that the clauses would define one of the inputs just as well,
	// and parity that they would define any of them.
	reversible, parity bool
}

// support is the inputs of a truth table.
type support struct {
	variables [maxTableInputs]aig.Node
	size      int
	// closed says that no input may be added.
	closed bool
}

// forcing returns the rows on which a clause forces v, adding inputs as needed.
// It fails if the clause does not fit.
func (s *support) forcing(lits []aig.Lit, v aig.Node) (uint64, bool) {
	rows := allRows
	for _, l := range lits {
		if l.Node() == v {
			continue
		}
		i := slices.Index(s.variables[:s.size], l.Node())
		if i < 0 {
			if s.closed || s.size == maxTableInputs {
				return 0, false
			}
			i, s.variables[s.size] = s.size, l.Node()
			s.size++
		}
		rows &= aig.Column(i, 0) ^ (uint64(l&1) - 1)
	}
	return rows, true
}

// table looks for a definition of v. If s is closed it takes v's remaining clauses
// within s, and otherwise it needs them all. There are at most maxTableClauses.
func (p *peeling) table(v aig.Node, s support, d *definition) bool {
	var forced [2]uint64
	var literals [2]int
	rows, zeros := p.rows[:0], 0
	d.clauses = d.clauses[:0]
	for sign := range forced {
		zeros = len(rows)
		for _, c := range p.remaining(v.Lit().NotIf(sign == 1)) {
			forcing, fits := s.forcing(p.literals(c), v)
			if fits {
				rows, d.clauses = append(rows, forcing), append(d.clauses, c)
				forced[sign], literals[sign] = forced[sign]|forcing, literals[sign]+len(p.literals(c))
			} else if !s.closed {
				return false
			}
		}
	}
	if forced[0] != ^forced[1] || forced[0] == 0 || forced[1] == 0 {
		return false
	}
	linear := 0
	for i := range s.size {
		if (forced[0]^forced[0]<<(1<<i))&aig.Column(i, 0) == aig.Column(i, 0) {
			linear++
		}
	}
	d.reversible, d.parity = linear > 0, linear == s.size
	terms := d.clauses[:zeros]
	if d.output = v.Lit(); literals[1] < literals[0] {
		d.output, terms, rows = d.output.Not(), d.clauses[zeros:], rows[zeros:]
	}
	d.terms = appendIrredundant(d.terms[:0], terms, rows[:len(terms)])
	return true
}

// appendIrredundant leaves out each clause whose rows the others cover, such as
// those that encoders add to a multiplexer to help propagation.
func appendIrredundant(terms, clauses []clause, rows []uint64) []clause {
	var kept uint64
	for i, c := range clauses {
		others := kept
		for _, later := range rows[i+1:] {
			others |= later
		}
		if rows[i]&^others != 0 {
			terms, kept = append(terms, c), kept|rows[i]
		}
	}
	return terms
}

// conjunction looks among the remaining clauses for output = a AND b AND …, of any width.
func (p *peeling) conjunction(output aig.Lit, d *definition) bool {
	implied := func(c clause) (aig.Lit, bool) {
		if lits := p.literals(c); len(lits) == 2 {
			return lits[0] ^ lits[1] ^ output.Not(), true
		}
		return 0, false
	}
	binaries := p.remaining(output.Not())
	mark := func(value bool) {
		for _, c := range binaries {
			if l, ok := implied(c); ok {
				p.marked[l] = value
			}
		}
	}
	mark(true)
	defer mark(false)
	for _, long := range p.remaining(output) {
		lits := p.literals(long)
		if len(lits) < 3 || slices.ContainsFunc(lits, func(l aig.Lit) bool { return l != output && !p.marked[l.Not()] }) {
			continue
		}
		mark(false)
		for _, l := range lits {
			p.marked[l.Not()] = l != output
		}
		*d = definition{output: output, terms: append(d.terms[:0], long), clauses: append(d.clauses[:0], long)}
		for _, c := range binaries {
			if l, ok := implied(c); ok && p.marked[l] {
				d.clauses = append(d.clauses, c)
			}
		}
		return true
	}
	return false
}

// whole reports whether all the remaining clauses of v together define it.
func (p *peeling) whole(v aig.Node, d *definition) bool {
	ones, zeros := p.left[v.Lit()], p.left[v.Lit().Not()]
	if ones == 0 || zeros == 0 {
		return false
	}
	if ones+zeros <= maxTableClauses && p.table(v, support{}, d) {
		return true
	}
	output := v.Lit().NotIf(zeros == 1)
	return p.left[output] == 1 && len(p.literals(p.remaining(output)[0])) == int(ones+zeros) &&
		p.conjunction(output, d) && len(d.clauses) == int(ones+zeros)
}

// part looks for the largest definition of v among its remaining clauses. Two
// opposed clauses of an AND, an XOR or a multiplexer hold all its inputs.
func (p *peeling) part(v aig.Node, best *definition) bool {
	best.clauses = best.clauses[:0]
	keep := func(found bool) {
		if found && len(p.trial.clauses) > len(best.clauses) {
			*best, p.trial = p.trial, *best
		}
	}
	ones, zeros := p.remaining(v.Lit()), p.remaining(v.Lit().Not())
	p.effort -= len(ones) + len(zeros)
	keep(p.conjunction(v.Lit(), &p.trial))
	keep(p.conjunction(v.Lit().Not(), &p.trial))
	if len(ones)+len(zeros) > maxTableClauses {
		return len(best.clauses) > 0
	}
	for _, one := range ones {
		for _, zero := range zeros {
			p.effort--
			a, b := p.literals(one), p.literals(zero)
			if max(len(a), len(b)) > maxTableWidth || disagreements(a, b) < 2 {
				continue
			}
			var s support
			s.forcing(a, v)
			if _, s.closed = s.forcing(b, v); s.closed {
				p.effort -= len(ones) + len(zeros)
				keep(p.table(v, s, &p.trial))
			}
		}
	}
	return len(best.clauses) > 0
}
