package tseytin

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Recover returns f as a miter with as few inputs as it can find. It falls back
// on [Plain] when gates explain less than three quarters of the clauses: such
// gates are of little use, and take variables that the user may want to cube
// on. It may rewrite f's clauses.
func Recover(f *Formula) Result {
	f.normalise()
	index := newOccurrences(f)
	if index.exposeUnits() {
		f.normalise()
		index = newOccurrences(f)
	}
	index.findLonely()
	var claimed *peeling
	inputs, valid := claimedInputs(f)
	if valid {
		claimed = bestPeeling(index, inputs)
		if free := claimed.freeVariables(); len(free) != len(inputs) {
			claimed = nil
		} else if !claimed.stranded {
			return claimed.result(inputs)
		}
	}
	found := bestPeeling(index, nil)
	if claimed != nil && len(claimed.gates) >= len(found.gates) {
		return claimed.result(inputs)
	}
	if len(found.gates) == 0 || 4*len(found.constraints()) > int(f.clauses()) {
		return Plain(f)
	}
	result := found.result(found.freeVariables())
	result.InputsRefuted = len(f.Inputs) > 0
	return result
}

// claimedInputs returns the inputs of the comment, if they are distinct variables.
func claimedInputs(f *Formula) ([]aig.Node, bool) {
	var inputs []aig.Node
	for _, l := range f.Inputs {
		if l.Inverted() || l == aig.False || int(l.Node()) > f.Variables {
			return nil, false
		}
		inputs = append(inputs, l.Node())
	}
	return inputs, len(inputs) > 0 && len(slices.Compact(slices.Sorted(slices.Values(inputs)))) == len(inputs)
}

// bestPeeling trusts the numbering of the variables to tell which way an XOR
// points, unless the other gates then show that the numbering means nothing.
func bestPeeling(index *occurrences, inputs []aig.Node) *peeling {
	p := peel(index, inputs, byNumber)
	if p.misnumbered*10 > len(p.gates) {
		return peel(index, inputs, byUse)
	}
	return p
}

// constraints lists the clauses that are in no gate.
func (p *peeling) constraints() []clause {
	var rest []clause
	for c, fate := range p.fates {
		if fate != inGate {
			rest = append(rest, clause(c))
		}
	}
	return rest
}

// constants returns the unit clauses on variables that are neither gates nor claimed inputs.
func (p *peeling) constants() []aig.Lit {
	var units []aig.Lit
	for _, c := range p.constraints() {
		if lits := p.literals(c); len(lits) == 1 && p.roles[lits[0].Node()] == unknown {
			units = append(units, lits[0])
		}
	}
	return units
}

// freeVariables lists the claimed inputs, and every other variable that occurs
// and is neither a gate nor a constant.
func (p *peeling) freeVariables() []aig.Node {
	constant := make([]bool, len(p.roles))
	for _, unit := range p.constants() {
		constant[unit.Node()] = true
	}
	var free []aig.Node
	for i, role := range p.roles {
		if v := aig.Node(i); role == claimedInput || role == unknown && !constant[v] && p.uses(v) > 0 {
			free = append(free, v)
		}
	}
	return free
}
