package ports

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// link is two things that are paired, by their positions.
type link struct {
	left, right int
	why         miter.Reason
	// guessed says that nothing but an order or a made-up name speaks for it.
	inverted, guessed bool
}

// aligning pairs the ports of two sides, at the positions that the files give them.
type aligning struct {
	Rules
	*gluing
	sides [2]*side
	// links has those of the inputs, and of the outputs.
	links [2][]link
	// applied marks each mapping that has paired something.
	applied []bool
}

// The index of each direction.
const in, out = 0, 1

func (s *side) ports(direction int) ([]string, map[int]miter.Reason) {
	if direction == in {
		return s.InputNames, s.inputs
	}
	return s.OutputNames, s.outputs
}

// align leaves two circuits with the same numbers of ports and latches, and pairs those.
func (g *gluing) align(left, right File, rules Rules) (err error) {
	a := aligning{Rules: rules, gluing: g, applied: make([]bool, len(rules.Map))}
	if err := rules.check(left, right); err != nil {
		return err
	}
	if a.sides[0], err = rules.apply(left, "the left file"); err != nil {
		return err
	}
	if a.sides[1], err = rules.apply(right, "the right file"); err != nil {
		return err
	}
	a.sides[1].isRight = true
	if err := a.pairBoxes(); err != nil {
		return err
	}
	if err := errors.Join(a.pairPorts(in, inputPorts), a.pairPorts(out, outputPorts)); err != nil {
		return err
	}
	if len(a.links[out]) == 0 && len(left.Outputs) > 0 {
		return fmt.Errorf("--ignore takes every output of %s, so there is nothing to compare", left.Path)
	}
	if len(a.links[out]) == 0 {
		return fmt.Errorf("%s and %s have no outputs, so there is nothing to compare", left.Path, right.Path)
	}
	a.settlePorts()
	if err := a.pairLatches(); err != nil {
		return err
	}
	if idle := slices.Index(a.applied, false); idle >= 0 {
		return fmt.Errorf("%s pairs no port, register or black box of %s with one of %s; the left name comes first", rules.Map[idle].Flag, left.Path, right.Path)
	}
	return g.checkClocks()
}

// mapped returns the pairs that the user asks for among some names.
func (a *aligning) mapped(left, right []string) (links []link, err error) {
	for k, mapping := range a.Map {
		pairs, err := mapping.Pairs(left, right)
		if err != nil {
			return nil, err
		}
		for _, pair := range pairs {
			links, a.applied[k] = append(links, link{left: pair[0], right: pair[1], why: miter.ByMap}), true
		}
	}
	return links, nil
}

// open lists, for each side, the ports that still need a partner.
func (a *aligning) open(direction int) (positions [2][]int, lists [2]portList) {
	for k, s := range a.sides {
		names, reasons := s.ports(direction)
		linked := make([]bool, len(names))
		for _, l := range a.links[direction] {
			linked[[2]int{l.left, l.right}[k]] = true
		}
		lists[k].path, lists[k].names, positions[k] = s.Path, make([]string, 0, len(names)), make([]int, 0, len(names))
		for i, name := range names {
			if !linked[i] && reasons[i] == "" {
				positions[k], lists[k].names = append(positions[k], i), append(lists[k].names, name)
			}
		}
	}
	lists[0].names, lists[1].names = chooseWords(lists[0].names, lists[1].names), chooseWords(lists[1].names, lists[0].names)
	return positions, lists
}

// chooseWords takes a name with blanks for a list of names, as in Yosys's AIGER, and picks one that the other side has.
func chooseWords(names, others []string) []string {
	hasBlank := func(name string) bool { return strings.Contains(name, " ") }
	if !slices.ContainsFunc(names, hasBlank) {
		return names
	}
	names, known := slices.Clone(names), nameSet(others)
	for i, name := range names {
		words := strings.Fields(name)
		if at := slices.IndexFunc(words, func(word string) bool { return known[word] }); at >= 0 && !known[name] {
			names[i] = words[at]
		}
	}
	return names
}

// excuseExtras gives a reason to each open port that the other side lacks, if a test passes it.
func (a *aligning) excuseExtras(direction int, why miter.Reason, passes func(s *side, position int) bool) (found bool) {
	positions, lists := a.open(direction)
	lists[1].names, _ = foldCase(lists[0].names, lists[1].names)
	for k, s := range a.sides {
		_, reasons := s.ports(direction)
		other := nameSet(lists[1-k].names)
		for at, i := range positions[k] {
			if name := lists[k].names[at]; name != "" && !other[name] && passes(s, i) {
				reasons[i], found = why, true
			}
		}
	}
	return found
}

// idle returns a test for an input that nothing reads, or for an output that nothing drives.
func (a *aligning) idle(direction int) func(*side, int) bool {
	marks := map[*side][]bool{}
	for _, s := range a.sides {
		if direction == in {
			marks[s] = s.Reach(s.compared())[1:]
			continue
		}
		marks[s] = slices.Repeat([]bool{true}, len(s.Outputs))
		for _, u := range s.Undefined {
			marks[s][u.Output] = u.Unknown != aig.True
		}
	}
	return func(s *side, position int) bool { return !marks[s][position] }
}

func (a *aligning) pairPorts(direction int, kind portKind) error {
	positions, lists := a.open(direction)
	links, err := a.mapped(lists[0].names, lists[1].names)
	if err == nil {
		err = checkOnce(links, lists[0].names, lists[1].names)
	}
	if err != nil {
		return err
	}
	for _, l := range links {
		a.links[direction] = append(a.links[direction], link{left: positions[0][l.left], right: positions[1][l.right], why: l.why})
	}
	if direction == in && len(a.Ignore) > 0 {
		a.excuseExtras(in, miter.Ignored, func(s *side, i int) bool { return a.Ignore.Picks(s.InputNames[i]) })
	}
	positions, lists = a.open(direction)
	m, err := a.Matching.match(kind, lists[0], lists[1])
	if err != nil && a.Matching != ByOrder && a.excuseExtras(direction, miter.Unused, a.idle(direction)) {
		positions, lists = a.open(direction)
		m, err = ByName.match(kind, lists[0], lists[1])
	}
	if err != nil {
		return fmt.Errorf("%w%s", err, advise(kind, lists[0].names, lists[1].names))
	}
	a.note(m)
	a.links[direction] = slices.Grow(a.links[direction], len(m.positions))
	for i, j := range m.positions {
		a.links[direction] = append(a.links[direction], link{left: positions[0][i], right: positions[1][j], why: m.reason()})
	}
	return nil
}

// checkOnce refuses mappings that give something two partners.
func checkOnce(links []link, left, right []string) error {
	partners := [2]map[int]int{{}, {}}
	for _, l := range links {
		for k, pair := range [2][2]int{{l.left, l.right}, {l.right, l.left}} {
			if other, seen := partners[k][pair[0]]; seen && other != pair[1] {
				return fmt.Errorf("--map gives %s two partners", scan.Quote([2][]string{left, right}[k][pair[0]]))
			}
			partners[k][pair[0]] = pair[1]
		}
	}
	return nil
}

func (g *gluing) note(m pairing) {
	if g.notices = append(g.notices, m.notices...); m.guess != "" {
		g.Reading.Assumptions = append(g.Reading.Assumptions, miter.Order.Assume("%s", m.guess))
	}
}

func (g *gluing) record(kind miter.PairingKind, links []link, left, right []string) {
	slices.SortFunc(links, func(a, b link) int { return a.left - b.left })
	g.Reading.Pairings = slices.Grow(g.Reading.Pairings, len(links))
	for _, l := range slices.Compact(links) {
		g.Reading.Pairings = append(g.Reading.Pairings, miter.Pairing{Kind: kind, Left: left[l.left], Right: right[l.right], Reason: l.why, Inverted: l.inverted})
	}
}

// settlePorts trims both circuits. An input that only one has gets a partner that nothing reads.
func (a *aligning) settlePorts() {
	left, right := a.sides[0], a.sides[1]
	a.record(miter.InputPairing, slices.Clone(a.links[in]), left.InputNames, right.InputNames)
	a.record(miter.OutputPairing, slices.Clone(a.links[out]), left.OutputNames, right.OutputNames)
	a.excuse(a.Rules, left, right)
	free := [2][]int{left.alone(), right.alone()}
	leftInputs, leftOutputs := left.trim(len(free[1]))
	rightInputs, rightOutputs := right.trim(len(free[0]))
	a.left, a.right = left.File, right.File
	a.inputs, a.outputs = make([]int, left.TrueInputs()), make([]int, len(left.Outputs))
	for _, l := range a.links[in] {
		a.inputs[leftInputs.of[l.left]] = rightInputs.of[l.right]
	}
	for k, i := range free[0] {
		a.inputs[leftInputs.of[i]] = rightInputs.count + k
	}
	for k, j := range free[1] {
		a.inputs[leftInputs.count+k] = rightInputs.of[j]
	}
	for _, l := range a.links[out] {
		a.outputs[leftOutputs.of[l.left]] = rightOutputs.of[l.right]
	}
}
