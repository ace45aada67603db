package diagnosis

import (
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Namer returns a function that gives a gate of one side its name in that file, or nothing.
func Namer(m miter.Named, side miter.Side) func(aig.Node) string {
	k := aig.Const(side == miter.Right)
	nets, places, ports := m.Reading.Nets[k], make([]int32, m.Graph.Nodes()), map[aig.Node]int{}
	for i := nets.Len() - 1; i >= 0; i-- {
		places[nets.Lit(i).Node()] = int32(i + 1)
	}
	for i, pair := range slices.Backward(m.Pairs) {
		ports[[2]aig.Lit{pair.Left, pair.Right}[k].Node()] = i
	}
	return func(n aig.Node) string {
		if places[n] > 0 {
			return nets.Name(int(places[n] - 1))
		}
		name := nets.Numbering.Name(n)
		if i, isPort := ports[n]; isPort && name == "" {
			return m.Outputs[i].Label("o", i)
		}
		return name
	}
}

// twins are two nets of one name.
type twins struct {
	name string
	miter.Pair
}

// partings names the first nets that differ on the example, among those that both files have and that the failing outputs read.
func (c *examination) partings() (names []string) {
	g, values := c.Graph, c.simulated()
	differ := func(t twins) bool { return differences(values, t.Pair)[0]&1 != 0 }
	var outputs []twins
	var roots []aig.Lit
	for _, k := range c.members {
		i := c.failing[k]
		if t := (twins{c.Outputs[i].Label("o", i), c.Pairs[i]}); differ(t) {
			outputs, roots = append(outputs, t), append(roots, t.Left, t.Right)
		}
	}
	parted := slices.DeleteFunc(c.twinNets(g.Cone(roots...)), func(t twins) bool { return !differ(t) })
	parted = append(parted, outputs...)
	isParted, isLater := make([]bool, g.Nodes()), make([]bool, g.Nodes())
	for _, t := range parted {
		isParted[t.Left.Node()], isParted[t.Right.Node()] = g.IsGate(t.Left.Node()), g.IsGate(t.Right.Node())
	}
	for n := g.FirstGate(); n < g.End(); n++ {
		a, b := g.Gate(n).A.Node(), g.Gate(n).B.Node()
		isLater[n] = isParted[a] || isLater[a] || isParted[b] || isLater[b]
	}
	seen := map[string]bool{}
	for _, t := range parted {
		if !isLater[t.Right.Node()] && !seen[t.name] {
			names, seen[t.name] = append(names, t.name), true
		}
	}
	return names
}

// twinNets pairs the nets of a cone by name. Where hardly any such pair agrees, the names are a tool's and mean nothing.
func (c *examination) twinNets(cone []bool) (all []twins) {
	const enough, leastShare = 16, 0.1
	left, right, lits := c.Reading.Nets[0], c.Reading.Nets[1], map[string]aig.Lit{}
	if right.Len() == 0 {
		return nil
	}
	for i := range left.Len() {
		if l := left.Lit(i); cone[l.Node()] || l <= aig.True {
			lits[left.Name(i)] = l
		}
	}
	agreeing := 0
	for i := range right.Len() {
		if r := right.Lit(i); cone[r.Node()] || r <= aig.True {
			if l, has := lits[right.Name(i)]; has && max(l, r) > aig.True {
				if all = append(all, twins{right.Name(i), miter.Pair{Left: l, Right: r}}); differences(c.simulated(), miter.Pair{Left: l, Right: r}).isEmpty() {
					agreeing++
				}
			}
		}
	}
	if len(all) >= enough && float64(agreeing) < leastShare*float64(len(all)) {
		return slices.DeleteFunc(all, func(t twins) bool {
			return netlist.IsMadeUp(strings.TrimSuffix(strings.TrimPrefix(t.name, "new_"), "_")) || netlist.IsMadeUp(t.name)
		})
	}
	return all
}
