package ports

import (
	"fmt"
	"math"
	"slices"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/design/scan"
)

// buses names each bus among some bits once.
func buses(names []string) (short []string) {
	bits := map[string]int{}
	for _, name := range names {
		bus, _, _ := pattern.Split(name)
		bits[bus]++
	}
	for _, name := range names {
		switch bus, _, _ := pattern.Split(name); {
		case bits[bus] == 1:
			short = append(short, name)
		case bits[bus] > 1:
			short, bits[bus] = append(short, bus), 0
		}
	}
	return short
}

// nearest returns the candidate that is most like a name, or "" if there is none.
func nearest(name string, candidates []string) (best string) {
	const mostCandidates, mostLetters = 1 << 14, 64
	end := func(text string) string {
		text = loosely(text)
		return text[max(0, len(text)-mostLetters):]
	}
	name, least := end(name), math.MaxInt
	for _, candidate := range candidates[:min(len(candidates), mostCandidates)] {
		if d := scan.Distance(name, end(candidate)); d < least && candidate != "" {
			best, least = candidate, d
		}
	}
	return best
}

// lacking lists the names that some others do not have.
func lacking(names, others []string) []string {
	known := nameSet(others)
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" || known[name] })
}

// advise gives the likeliest partner of the first few leftovers, and the flags that deal with them.
func advise(kind portKind, left, right []string) (text string) {
	const most = 8
	// A bus of which the other side has some bits cannot be named whole.
	short := func(names, others []string) []string {
		if only := lacking(names, others); len(lacking(buses(only), buses(others))) < len(buses(only)) {
			return only
		}
		return buses(lacking(names, others))
	}
	// --map pairs only buses of one width.
	widths := [2]map[string]int{{}, {}}
	for k, names := range [2][]string{left, right} {
		for _, name := range names {
			if bus, _, isBit := pattern.Split(name); isBit {
				widths[k][bus]++
			}
		}
	}
	left, right = short(left, right), short(right, left)
	for i, free := 0, slices.Clone(right); i < min(len(left), most) && len(free) > 0; i++ {
		partner := nearest(left[i], slices.DeleteFunc(slices.Clone(free), func(name string) bool { return max(widths[1][name], 1) != max(widths[0][left[i]], 1) }))
		if partner == "" {
			continue
		}
		text += fmt.Sprintf("\n  the likeliest partner of %s is %s: --map %s", scan.Quote(left[i]), scan.Quote(partner), scan.Word(left[i]+"="+partner))
		free = slices.DeleteFunc(free, func(name string) bool { return name == partner })
	}
	extras := slices.Concat(right, left)
	switch {
	case len(extras) == 0:
	case kind == inputPorts:
		text += fmt.Sprintf("\nHold an extra input with --tie, as in --tie %s, or leave it free with --ignore", scan.Word(extras[0]+"=0"))
	case kind == outputPorts:
		text += "\nLeave an extra output out with --ignore, as in --ignore " + scan.Word(extras[0])
	}
	return text
}
