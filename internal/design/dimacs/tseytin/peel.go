package tseytin

import (
	"container/heap"
	"math"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// fate is what has become of a clause.
type fate uint8

const (
	remains fate = iota
	inGate
	constraint
)

type role uint8

const (
	unknown role = iota
	claimedInput
	gateOutput
)

// ranking decides which variable becomes a gate when several could.
type ranking uint8

const (
	// byNumber takes the highest, which is right if gates are numbered after their inputs.
	byNumber ranking = iota
	// byUse takes the one in fewest clauses, as inputs tend to be read most.
	byUse
)

type gate struct {
	output aig.Lit
	// The gate's terms are peeling.terms[start:end].
	start, end uint32
	parity     bool
}

// peeling is one attempt to turn clauses into gates.
type peeling struct {
	*occurrences
	ranking ranking
	fates   []fate
	roles   []role
	// left counts each literal's remaining clauses, which are all among the
	// first listed of its occurrences.
	left, listed []uint32

	// gates has each gate before those that it reads.
	gates []gate
	terms []clause
	// misnumbered counts the gates that read a higher variable than their own.
	misnumbered int
	// stranded says that clauses which looked like parts of gates became constraints.
	stranded bool

	// changed has the variables to try again, and stale those to weigh again for blocked.
	changed, stale      worklist
	reversible, blocked queue
	// effort is what the search for parts may still spend, so that it stays linear.
	effort int

	ahead        lookahead
	found, trial definition
	marked       []bool
	rows         [maxTableClauses]uint64
}

func peel(index *occurrences, inputs []aig.Node, ranking ranking) *peeling {
	variables := index.Variables + 1
	p := &peeling{
		occurrences: index, ranking: ranking, effort: 1<<24 + 16*len(index.Literals),
		fates: make([]fate, index.clauses()), roles: make([]role, variables),
		left: make([]uint32, 2*variables), marked: make([]bool, 2*variables),
		gates:   make([]gate, 0, min(variables, int(index.clauses()/2))),
		terms:   make([]clause, 0, min(variables, int(index.clauses()))),
		changed: newWorklist(variables), stale: newWorklist(variables), ahead: lookahead{lowest: aig.Node(variables)},
	}
	for l := range p.left {
		p.left[l] = uint32(len(index.of(aig.Lit(l))))
	}
	p.listed = slices.Clone(p.left)
	for _, v := range inputs {
		p.roles[v] = claimedInput
	}
	p.peelOneSided()
	for _, c := range index.lonely {
		if p.fates[c] == remains {
			p.remove(c, constraint)
		}
	}
	for p.peelDirected() || p.peelReversible() || p.peelBlocked() {
		p.accept(&p.found)
	}
	p.stranded = p.stranded || slices.Contains(p.fates, remains)
	return p
}

// peelDirected finds a gate about which there is no doubt.
func (p *peeling) peelDirected() bool {
	for v, ok := p.changed.pop(); ok; v, ok = p.changed.pop() {
		p.prefetchBelow(v)
		if p.roles[v] == unknown && p.whole(v, &p.found) {
			if !p.found.reversible {
				return true
			}
			heap.Push(&p.reversible, candidate{p.rank(v, p.uses(v)), v})
		}
	}
	return false
}

// peelReversible finds an XOR or the like. These wait for all other gates, as an
// input that has lost its other readers looks just like the XOR's output.
func (p *peeling) peelReversible() bool {
	for len(p.reversible) > 0 {
		if v := heap.Pop(&p.reversible).(candidate).variable; p.whole(v, &p.found) {
			return true
		}
	}
	return false
}

// peelBlocked finds a gate that has further clauses, which will be constraints.
func (p *peeling) peelBlocked() bool {
	weigh := func(v aig.Node) (candidate, bool) {
		ones, zeros := p.left[v.Lit()], p.left[v.Lit().Not()]
		if p.effort < 0 || p.roles[v] != unknown || ones == 0 || zeros == 0 || !p.part(v, &p.found) {
			return candidate{}, false
		}
		return candidate{p.rank(v, ones+zeros-uint32(len(p.found.clauses))), v}, true
	}
	for v, ok := p.stale.pop(); ok; v, ok = p.stale.pop() {
		if c, found := weigh(v); found {
			heap.Push(&p.blocked, c)
		}
	}
	for len(p.blocked) > 0 {
		queued := heap.Pop(&p.blocked).(candidate)
		if c, found := weigh(queued.variable); found && c == queued {
			p.stranded = true
			return true
		}
	}
	return false
}

// rank is lower for a better candidate.
func (p *peeling) rank(v aig.Node, clauses uint32) uint32 {
	if p.ranking == byNumber {
		return math.MaxUint32 - uint32(v)
	}
	return clauses
}

// accept makes a gate. No clause that remains then holds its variable, so no
// later gate can read it.
func (p *peeling) accept(d *definition) {
	v, start := d.output.Node(), uint32(len(p.terms))
	p.roles[v], p.terms = gateOutput, append(p.terms, d.terms...)
	p.gates = append(p.gates, gate{d.output, start, uint32(len(p.terms)), d.parity})
	if slices.ContainsFunc(d.terms, func(c clause) bool { return slices.Max(p.literals(c)).Node() > v }) {
		p.misnumbered++
	}
	for _, c := range d.clauses {
		p.remove(c, inGate)
	}
	for _, l := range [2]aig.Lit{d.output, d.output.Not()} {
		if p.left[l] > 0 {
			for _, c := range p.remaining(l) {
				p.remove(c, constraint)
			}
		}
	}
}

func (p *peeling) remove(c clause, fate fate) {
	p.fates[c] = fate
	for _, l := range p.literals(c) {
		p.left[l]--
		if p.roles[l.Node()] == unknown {
			p.changed.push(l.Node())
			p.stale.push(l.Node())
		}
	}
}

// remaining returns the clauses of l that are still to be explained.
func (p *peeling) remaining(l aig.Lit) []clause {
	list := p.of(l)[:p.listed[l]]
	for i := 0; len(list) > int(p.left[l]); {
		if last := len(list) - 1; p.fates[list[i]] != remains {
			list[i], list[last] = list[last], list[i]
			list = list[:last]
		} else {
			i++
		}
	}
	p.listed[l] = p.left[l]
	return list
}
