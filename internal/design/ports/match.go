// Package ports matches the ports of two circuits, and glues them into a miter.
package ports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/logic/miter"
)

// Matching says how the ports of two circuits are paired.
type Matching string

// The empty Matching means Auto.
const (
	// Auto goes by name when both sides have the same names, and by order when
	// no name speaks against that. Otherwise it refuses.
	Auto    Matching = "auto"
	ByName  Matching = "name"
	ByOrder Matching = "order"
)

// portList is one file's inputs, outputs or latches.
type portList struct {
	path  string
	names []string
}

// portKind names a kind of port in messages.
type portKind struct{ one, many string }

var (
	inputPorts  = portKind{"input", "inputs"}
	outputPorts = portKind{"output", "outputs"}
	boxPorts    = portKind{"black box", "black boxes"}
	latchPorts  = portKind{"latch", "latches"}
)

// pairing is the right position of each left port.
type pairing struct {
	positions []int
	notices   []string
	// guess says why the positions decided, if the names did not.
	guess string
}

func (p pairing) reason() miter.Reason {
	if p.guess != "" {
		return miter.ByOrder
	}
	return miter.ByName
}

func (m Matching) match(kind portKind, left, right portList) (pairing, error) {
	if len(left.names) != len(right.names) {
		return pairing{}, fmt.Errorf("%s has %s and %s has %d, so no setting of --ports can match them%s",
			left.path, scan.Count(len(left.names), kind.one, kind.many), right.path, len(right.names), unmatched(left, right))
	}
	order := pairing{positions: make([]int, len(left.names))}
	for i := range order.positions {
		order.positions[i] = i
	}
	var folded []string
	right.names, folded = foldCase(left.names, right.names)
	positions, flaw := pairByName(kind, left, right)
	named, moved := pairing{positions: positions}, movedNames(left.names, right.names)
	if len(folded) > 0 {
		named.notices = []string{fmt.Sprintf("%s are matched by name, although %s differ in letter case", kind.many, scan.ListNames(folded))}
	}
	switch {
	case m == ByOrder && len(moved) > 0:
		order.guess = fmt.Sprintf("%s are matched by order, as asked, although the files have %s at different positions", kind.many, scan.ListNames(moved))
		order.notices = []string{order.guess}
		return order, nil
	case m == ByOrder && flaw != "":
		order.guess = kind.many + " are matched by order, as asked"
		return order, nil
	case flaw == "" && m != ByName && len(moved) > 0:
		named.notices = append(named.notices, fmt.Sprintf("%s are matched by name, and the files have %s at different positions", kind.many, scan.ListNames(moved)))
		return named, nil
	case flaw == "":
		return named, nil
	case m == ByName:
		return pairing{}, fmt.Errorf("the %s cannot be matched by name: %s%s\nRename them, or pass --ports order to match them by position", kind.many, flaw, unmatched(left, right))
	case len(moved) > 0:
		return pairing{}, fmt.Errorf("the %s match neither by name nor by order: %s, yet the files have %s at different positions%s\nRename them, or pass --ports order to match them by position",
			kind.many, flaw, scan.ListNames(moved), unmatched(left, right))
	}
	order.guess = fmt.Sprintf("%s are matched by order, since %s", kind.many, whyOrder(left.names, right.names))
	order.notices = []string{order.guess}
	return order, nil
}

// foldCase respells each right name that only one left name matches, and only in
// another letter case. It also returns those names. An exact match comes first.
func foldCase(left, right []string) (respelt, folded []string) {
	if slices.Equal(left, right) {
		return right, nil
	}
	unmatched := func(names, others []string) map[string][]int {
		inOthers, places := nameSet(others), map[string][]int{}
		for i, name := range names {
			if key := strings.ToLower(name); name != "" && !inOthers[name] {
				places[key] = append(places[key], i)
			}
		}
		return places
	}
	inLeft, inRight, respelt := unmatched(left, right), unmatched(right, left), slices.Clone(right)
	for i, name := range right {
		if key := strings.ToLower(name); len(inLeft[key]) == 1 && slices.Equal(inRight[key], []int{i}) {
			respelt[i], folded = left[inLeft[key][0]], append(folded, name)
		}
	}
	return respelt, folded
}

// pairByName pairs two lists of one length, or says why their names do not suffice.
func pairByName(kind portKind, left, right portList) (positions []int, flaw string) {
	var places map[string]int
	for _, side := range []portList{left, right} {
		places = make(map[string]int, len(side.names))
		for i, name := range side.names {
			if name == "" {
				return nil, fmt.Sprintf("%s %d of %s has no name", kind.one, i, side.path)
			}
			if _, repeated := places[name]; repeated {
				return nil, fmt.Sprintf("%s has two %s named %s", side.path, kind.many, scan.Quote(name))
			}
			places[name] = i
		}
	}
	for _, name := range left.names {
		place, found := places[name]
		if !found {
			return nil, fmt.Sprintf("%s and %s do not have the same names", left.path, right.path)
		}
		positions = append(positions, place)
	}
	return positions, ""
}

func nameSet(names []string) map[string]bool {
	set := map[string]bool{}
	for _, name := range names {
		if name != "" {
			set[name] = true
		}
	}
	return set
}

// movedNames lists the names that both sides have, but not at the same positions.
func movedNames(left, right []string) []string {
	if slices.Equal(left, right) {
		return nil
	}
	inLeft, inRight := nameSet(left), nameSet(right)
	var moved []string
	for i := range left {
		for _, name := range []string{left[i], right[i]} {
			if left[i] != right[i] && inLeft[name] && inRight[name] {
				moved = append(moved, name)
				delete(inLeft, name)
			}
		}
	}
	return moved
}

func whyOrder(left, right []string) string {
	inLeft, inRight := nameSet(left), nameSet(right)
	switch {
	case len(inLeft)+len(inRight) == 0:
		return "neither file names them"
	case len(inLeft) == 0:
		return "the left file does not name them"
	case len(inRight) == 0:
		return "the right file does not name them"
	case !slices.ContainsFunc(left, func(name string) bool { return inRight[name] }):
		return "the files have no name in common"
	}
	return "the names do not pair them all, and those in common stand at equal positions"
}

// unmatched lists, on a line for each side, the names that the other lacks.
func unmatched(left, right portList) string {
	var text string
	for _, sides := range [][2]portList{{left, right}, {right, left}} {
		if only := lacking(sides[0].names, sides[1].names); len(only) > 0 && (len(sides[1].names) == 0 || len(nameSet(sides[1].names)) > 0) {
			text += fmt.Sprintf("\n  only in %s: %s", sides[0].path, scan.ListNames(only))
		}
	}
	return text
}
