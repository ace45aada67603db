package pattern

import (
	"fmt"
	"strings"

	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/system/lazy"
)

// Mapping pairs names of the left file with names of the right, as in LEFT=RIGHT.
// Each wildcard on the right stands for what its fellow on the left has matched.
type Mapping struct {
	left  Pattern
	right string
	// Flag is the option as the user wrote it.
	Flag string
}

var wildcard = lazy.Regexp(`[*?]`)

// NewMappings reads the values of --map.
func NewMappings(texts []string) (mappings []Mapping, err error) {
	for _, text := range texts {
		left, right, _ := strings.Cut(text, "=")
		if left == "" || right == "" || len(wildcard().FindAllString(right, -1)) > len(wildcard().FindAllString(left, -1)) {
			return nil, fmt.Errorf("--map takes LEFT=RIGHT, with no more wildcards on the right than on the left, and not %s", scan.Quote(text))
		}
		mappings = append(mappings, Mapping{New(left), right, "--map " + text})
	}
	return mappings, nil
}

// Pairs returns the positions that the mapping pairs. Two buses are paired from their lowest indexes up.
func (m Mapping) Pairs(left, right []string) (pairs [][2]int, err error) {
	groups, byBus := m.left.Groups(left), map[string][]int{}
	for i := 0; i < len(right) && len(groups) > 0; i++ {
		bus, _, isBit := Split(right[i])
		if byBus[bus] = append(byBus[bus], i); isBit {
			byBus[right[i]] = append(byBus[right[i]], i)
		}
	}
	for _, g := range groups {
		target := New(wildcard().ReplaceAllStringFunc(m.right, func(string) (text string) {
			text, g.Wildcards = g.Wildcards[0], g.Wildcards[1:]
			return text
		}))
		var names []string
		for _, i := range byBus[target.plain] {
			names = append(names, right[i])
		}
		found := target.Groups(names)
		if len(found) == 0 {
			continue
		}
		if len(found) > 1 || len(found[0].Positions) != len(g.Positions) {
			bits := 0
			for _, group := range found {
				bits += len(group.Positions)
			}
			return nil, fmt.Errorf("%s: %s has %s, and %s has %d", m.Flag, scan.Quote(m.left.Text), scan.Count(len(g.Positions), "bit", "bits"), scan.Quote(target.Text), bits)
		}
		for k, i := range g.Positions {
			pairs = append(pairs, [2]int{i, byBus[target.plain][found[0].Positions[k]]})
		}
	}
	return pairs, nil
}
