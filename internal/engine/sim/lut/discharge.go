package lut

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/engine/sat"
	"github.com/lecast/lecast/internal/logic/aig"
)

// premises is the number of earlier alarms that a proof looks among.
const premises = 64

// Discharge drops each alarm that SAT shows cannot hold unless an earlier one
// does, and the gates that only it reads. The first alarm to hold on any word
// therefore stays.
func Discharge(n *Network) *Network {
	e := newEditor(n)
	p := newWindowProver(e.Network)
	for node := n.FirstGate(); node < n.End(); node++ {
		p.define(node)
	}
	// An alarm's own node may have been added last, so its fan-ins tell its place.
	place := func(alarm aig.Lit) aig.Node { return slices.Max(n.Gates[alarm.Node()].In[:]) }
	alarms := slices.SortedStableFunc(slices.Values(n.Alarms), func(a, b aig.Lit) int { return cmp.Compare(place(a), place(b)) })
	e.Alarms = nil
	for i, alarm := range alarms {
		p.include(alarm.Node())
		p.grow(largeWindow)
		for _, earlier := range alarms[max(0, i-premises):i] {
			p.includeIfSpanned(earlier.Node(), 2)
		}
		holds := sat.Var(alarm.Node()).Lit().NotIf(alarm.Inverted())
		if !p.refutes(holds) {
			e.Alarms = append(e.Alarms, alarm)
		}
		p.solver.AddClause(holds.Not())
		p.clear()
	}
	return e.result()
}

// includeIfSpanned adds a node that is computed from the window by at most that
// many layers of gates, and reports whether it is in the window.
func (p *windowProver) includeIfSpanned(node aig.Node, layers int) bool {
	if p.inside[node] || layers == 0 || node < p.FirstGate() {
		return p.inside[node]
	}
	for _, fanin := range p.Gates[node].Fanins() {
		if !p.includeIfSpanned(fanin, layers-1) {
			return false
		}
	}
	p.include(node)
	return true
}
