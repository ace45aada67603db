package ranges

import (
	"cmp"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// schedule is an order of the gates in which few values are needed at once.
type schedule struct {
	order []aig.Node
	// until gives, by node, the place in order before which its last use comes.
	until []int32
	// widths gives, by place, how many distinct values would cross a cut there
	// if every candidate were merged.
	widths []int32
}

// newSchedule goes layer by layer through the backbone: the one circuit that
// would remain if every candidate were merged. It checks each candidate as soon
// as it can, and builds the other gates only when a check needs them.
func newSchedule(g *aig.Graph, roots, leaders []aig.Lit) schedule {
	wanted := g.Cone(roots...)
	leader := func(n aig.Node) aig.Node {
		if first := leaders[n].Node(); first == 0 || wanted[first] {
			return first
		}
		return n
	}
	heights := backbone(g, roots, len(leaders), leader)

	// Inputs arrive as late as they can, and gates follow as early as they can.
	var targets []aig.Node
	times, tallest := make([]int32, len(leaders)), slices.Max(heights)
	for n := aig.Node(1); n < g.FirstGate(); n++ {
		if heights[n] > 0 {
			times[n] = tallest - heights[n]
		}
	}
	for n := g.FirstGate(); int(n) < len(leaders); n++ {
		times[n] = max(times[g.Gate(n).A.Node()], times[g.Gate(n).B.Node()], times[leader(n)])
		if heights[n] > 0 {
			times[n]++
		}
		if heights[n] > 0 || wanted[n] && leader(n) != n {
			targets = append(targets, n)
		}
	}
	slices.SortStableFunc(targets, func(a, b aig.Node) int { return cmp.Compare(times[a], times[b]) })

	s := schedule{order: onDemand(g, targets, leader), until: make([]int32, len(leaders))}
	s.measure(g, leader)
	return s
}

// backbone gives each of its nodes the longest way to a root, and the others 0.
// A root that may be constant, such as a ready miter's, counts as what it compares.
func backbone(g *aig.Graph, roots []aig.Lit, nodes int, leader func(aig.Node) aig.Node) []int32 {
	heights, isRoot := make([]int32, nodes), make([]bool, nodes)
	for _, root := range roots {
		isRoot[root.Node()] = true
	}
	for n := aig.Node(nodes - 1); g.IsGate(n); n-- {
		if isRoot[n] {
			heights[leader(n)] = max(heights[leader(n)], 1)
		}
		for _, fanin := range [...]aig.Node{g.Gate(n).A.Node(), g.Gate(n).B.Node()} {
			isRoot[fanin] = isRoot[fanin] || isRoot[n] && leader(n) == 0
			if heights[n] > 0 {
				heights[leader(fanin)] = max(heights[leader(fanin)], heights[n]+1)
			}
		}
	}
	return heights
}

// onDemand lists the targets in order, each after the gates that it needs.
func onDemand(g *aig.Graph, targets []aig.Node, leader func(aig.Node) aig.Node) (order []aig.Node) {
	listed := make([]bool, g.Nodes())
	for _, target := range targets {
		start := len(order)
		need := func(n aig.Node) {
			if g.IsGate(n) && !listed[n] {
				listed[n], order = true, append(order, n)
			}
		}
		need(target)
		for i := start; i < len(order); i++ {
			n := order[i]
			need(g.Gate(n).A.Node())
			need(g.Gate(n).B.Node())
			need(leader(n))
		}
		slices.Sort(order[start:])
	}
	return order
}

// measure fills in until and widths.
func (s *schedule) measure(g *aig.Graph, leader func(aig.Node) aig.Node) {
	s.widths = make([]int32, len(s.order)+1)
	for place, n := range s.order {
		for _, used := range [...]aig.Node{g.Gate(n).A.Node(), g.Gate(n).B.Node(), n} {
			first := leader(used)
			if first != 0 {
				// For now, widths holds the changes from one place to the next.
				s.widths[cmp.Or(s.until[first], int32(place+1))]++
				s.widths[place+1]--
			}
			s.until[used], s.until[first] = int32(place+1), int32(place+1)
		}
	}
	for place := range s.order {
		s.widths[place+1] += s.widths[place]
	}
}

// nextCut returns the place of the narrowest cut at a fair distance after one.
// An image costs more than many gates, but the functions grow with each gate.
func (s *schedule) nextCut(after int) int {
	const nearest, farthest, narrow = 3, 12, 8
	width := max(int(s.widths[after]), narrow)
	if after+nearest*width >= len(s.order) {
		return len(s.order)
	}
	span := s.widths[after+nearest*width : min(after+farthest*width, len(s.widths))]
	return after + nearest*width + slices.Index(span, slices.Min(span))
}
