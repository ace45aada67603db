package diagnosis

import (
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

const (
	// siftBudget is the gates that all sifting may evaluate, and invertBudget the same for one examination's inversions.
	// Once it has a suspect that explains all, a share of that will do.
	siftBudget, invertBudget, contentShare = 1 << 29, 2 << 20, 16
	// mostKept are compared between clusters, and mostNamed shown.
	mostKept, mostNamed = 256, 8
)

// Suspect is a gate whose inversion repairs every failing word that was tried.
type Suspect struct {
	Side miter.Side
	Node aig.Node
	// Name is that of its net or, if IsInside, of the nearest named net that reads it.
	Name     string
	IsInside bool
}

// inversion is what becomes of the outputs when a gate is inverted.
type inversion struct {
	// repairs says that every failing word then passes. breaks has the other words that then fail.
	repairs bool
	breaks  lanes
}

// inverter tries gates one by one.
type inverter struct {
	*examination
	values []lanes
	// isFailing is by pair.
	isFailing []bool
	pending   []uint64
	changes   []change
	spent     int
}

type change struct {
	node aig.Node
	old  lanes
}

// repairs returns a side's gates whose inversion repairs every failing word, the likeliest first.
func (c *examination) repairs(side miter.Side) (suspects []aig.Node) {
	v := c.newInverter()
	candidates := c.sift(c.traced(side))
	isFirst := c.firstToPart(side, candidates)
	slices.SortStableFunc(candidates, func(a, b aig.Node) int { return int(aig.Const(isFirst[b])) - int(aig.Const(isFirst[a])) })
	ranks, budget := map[aig.Node]int{}, invertBudget
	for _, n := range candidates {
		if v.spent > budget {
			break
		}
		result := v.invert(n)
		if !result.repairs {
			continue
		}
		// A bug is most likely a small change to a gate whose fan-ins are still right.
		rank := 2*v.edit(n, result.breaks) + int(aig.Const(!isFirst[n]))
		if suspects, ranks[n] = append(suspects, n), rank; rank == 0 {
			budget = min(budget, v.spent+invertBudget/contentShare)
		}
	}
	slices.SortStableFunc(suspects, func(a, b aig.Node) int { return ranks[a] - ranks[b] })
	return suspects[:min(len(suspects), mostKept)]
}

func (c *examination) newInverter() *inverter {
	v := &inverter{examination: c, values: c.simulated(), isFailing: make([]bool, len(c.Pairs)), pending: make([]uint64, c.Graph.Nodes()/64+1)}
	for _, i := range c.failing {
		v.isFailing[i] = true
	}
	return v
}

// invert evaluates only the gates that change, and then puts them back.
func (v *inverter) invert(gate aig.Node) (result inversion) {
	g, values, last := v.Graph, v.values, 0
	var touched []int
	set := func(n aig.Node, value lanes) {
		v.changes, values[n], touched = append(v.changes, change{n, values[n]}), value, append(touched, v.anatomy.pairsOf(n)...)
		for _, reader := range v.anatomy.readersOf(n) {
			v.pending[reader/64] |= 1 << (reader % 64)
			last = max(last, int(reader/64))
		}
	}
	v.changes = v.changes[:0]
	set(gate, values[gate].not())
	for w := int(gate / 64); w <= last; w++ {
		for v.pending[w] != 0 {
			n := aig.Node(64*w + bits.TrailingZeros64(v.pending[w]))
			v.pending[w] &= v.pending[w] - 1
			v.spent++
			if value := valueOf(values, g.Gate(n).A).and(valueOf(values, g.Gate(n).B)); value != values[n] {
				set(n, value)
			}
		}
	}
	var fails lanes
	for _, k := range v.members {
		fails = fails.or(differences(values, v.Pairs[v.failing[k]]))
	}
	after := make([]lanes, len(touched))
	for k, i := range touched {
		after[k] = differences(values, v.Pairs[i])
	}
	for _, c := range v.changes {
		values[c.node] = c.old
	}
	// An output that another cause makes fail says nothing here.
	for k, i := range touched {
		if !v.isFailing[i] {
			fails = fails.or(after[k].and(differences(values, v.Pairs[i]).not()))
		}
	}
	v.spent += len(v.members) + len(touched)
	return inversion{fails.and(v.wrong).isEmpty(), fails.and(v.allowed())}
}

// edit grades the least change to a gate that inverts it on the failing words and on none that this would break:
// 0 for another function of its fan-ins, 1 for another fan-in, and 2 for anything more.
func (v *inverter) edit(n aig.Node, breaks lanes) int {
	gate, care := v.Graph.Gate(n), v.wrong.or(breaks)
	a, b, wanted := valueOf(v.values, gate.A), valueOf(v.values, gate.B), v.values[n].xor(v.wrong)
	isMixed := func(row lanes) bool {
		return !row.and(care).and(wanted).isEmpty() && !row.and(care).and(wanted.not()).isEmpty()
	}
	if !slices.ContainsFunc([]lanes{a.and(b), a.and(b.not()), a.not().and(b), a.or(b).not()}, isMixed) {
		return 0
	}
	for _, kept := range [...]lanes{a, b} {
		if !kept.not().and(care).and(wanted).isEmpty() {
			continue
		}
		free := kept.and(care)
		v.spent += int(n) / 4
		for other := range n {
			if apart := v.values[other].xor(wanted).and(free); apart.isEmpty() || apart == free {
				return 1
			}
		}
	}
	return 2
}

// nameSuspects gives the first few their names.
func (c *examination) nameSuspects() (named []Suspect) {
	if len(c.suspects) == 0 {
		return nil
	}
	side := c.anatomy.side(c.suspects[0])
	nameOf := Namer(c.Named, side)
	for _, n := range c.suspects[:min(len(c.suspects), mostNamed)] {
		s, seen := Suspect{Side: side, Node: n, Name: nameOf(n)}, map[aig.Node]bool{}
		for queue := []aig.Node{n}; s.Name == "" && len(queue) > 0; queue = queue[1:] {
			s.Name, s.IsInside = nameOf(queue[0]), true
			for _, reader := range c.anatomy.readersOf(queue[0]) {
				if !seen[reader] {
					seen[reader], queue = true, append(queue, reader)
				}
			}
		}
		named = append(named, s)
	}
	return named
}
