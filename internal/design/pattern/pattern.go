// Package pattern reads the names that users give for ports, registers and modules.
//
// In a pattern, * stands for any text and ? for any character. Brackets are
// plain text. The name of a bus stands for all its bits, and a[7:4] for some.
package pattern

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/system/lazy"
)

// Pattern picks some names.
type Pattern struct {
	Text string
	// plain is the text before any slice, and glob is nil if that has no wildcard.
	plain string
	glob  *regexp.Regexp
	// slice, unless nil, has the lowest and the highest index.
	slice *[2]int
}

var sliced = lazy.Regexp(`^(.+)\[(-?\d{1,9}):(-?\d{1,9})\]$`)

// New reads a pattern. Any text is one.
func New(text string) Pattern {
	p := Pattern{Text: text}
	if match := sliced().FindStringSubmatch(text); match != nil {
		first, _ := strconv.Atoi(match[2]) // the expression admits only numbers
		last, _ := strconv.Atoi(match[3])
		text, p.slice = match[1], &[2]int{min(first, last), max(first, last)}
	}
	if p.plain = text; !strings.ContainsAny(text, "*?") {
		return p
	}
	quoted := regexp.QuoteMeta(strings.ToValidUTF8(text, "\uFFFD"))
	p.glob = regexp.MustCompile(`(?s)^` + strings.NewReplacer(`\\`, `\\`, `\*`, `(.*)`, `\?`, `(.)`).Replace(quoted) + `$`)
	return p
}

// Split cuts a[3], a<3> or a(3) into its bus and its index.
func Split(name string) (bus string, index int, isBit bool) {
	if open := strings.LastIndexAny(name, "[<("); open > 0 && name[len(name)-1] == "]>)"[strings.IndexByte("[<(", name[open])] {
		if index, err := strconv.Atoi(name[open+1 : len(name)-1]); err == nil {
			return name[:open], index, true
		}
	}
	return name, 0, false
}

// match returns what the wildcards stand for, and whether the pattern names a bus of which name is a bit.
func (p Pattern) match(name string) (wildcards []string, asBit, ok bool) {
	if bus, index, isBit := Split(name); isBit && (p.slice == nil || p.slice[0] <= index && index <= p.slice[1]) {
		if wildcards, ok := p.spells(bus); ok {
			return wildcards, true, true
		}
	}
	wildcards, ok = p.spells(name)
	return wildcards, false, ok && p.slice == nil && name != ""
}

func (p Pattern) spells(name string) (wildcards []string, ok bool) {
	if p.glob == nil {
		return nil, name == p.plain
	}
	found := p.glob.FindStringSubmatch(name)
	return found[min(1, len(found)):], found != nil
}

// Picks reports whether the pattern stands for a name.
func (p Pattern) Picks(name string) bool {
	_, _, ok := p.match(name)
	return ok
}

// Group is the names of one bus that a pattern picks, or one name.
type Group struct {
	// Positions are in the order of the bits' indexes.
	Positions []int
	// Wildcards has what each stands for.
	Wildcards []string
}

// Groups returns what the pattern picks from some names.
func (p Pattern) Groups(names []string) (groups []Group) {
	buses := map[string]int{}
	for i, name := range names {
		wildcards, asBit, ok := p.match(name)
		if !ok {
			continue
		}
		bus, _, _ := Split(name)
		if at, seen := buses[bus]; seen && asBit {
			groups[at].Positions = append(groups[at].Positions, i)
			continue
		} else if asBit {
			buses[bus] = len(groups)
		}
		groups = append(groups, Group{[]int{i}, wildcards})
	}
	for _, g := range groups {
		slices.SortStableFunc(g.Positions, func(a, b int) int {
			_, first, _ := Split(names[a])
			_, second, _ := Split(names[b])
			return first - second
		})
	}
	return groups
}

// Set is some patterns.
type Set []Pattern

// NewSet reads some patterns.
func NewSet(texts []string) (s Set) {
	for _, text := range texts {
		s = append(s, New(text))
	}
	return s
}

// Picks reports whether any of the patterns stands for a name.
func (s Set) Picks(name string) bool {
	return slices.ContainsFunc(s, func(p Pattern) bool { return p.Picks(name) })
}
