package ports

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
)

// naming pairs the latches, or the black boxes, of two sides by what they are called.
// Any pairing is sound, since the proof covers it. A wrong one gives a false difference.
type naming struct {
	sides [2][]netlist.Latch
	// calls has every name of each side, its own first, and owners whose it is.
	calls  [2][]netlist.Alias
	owners [2][]int
	paired [2][]bool
	links  []link
}

var (
	// flowSuffix is a cell's type as OpenROAD appends it, or its output pin.
	flowSuffix = lazy.Regexp(`(\$_\w+|[./]Q)$`)
	regSuffix  = lazy.Regexp(`_reg((?:[\[<(]\d+[\]>)]|_\d+_?)*)$`)
	separators = strings.NewReplacer("/", ".", "|", ".", ":", ".", `\`, "", " ", "", "<", "[", ">", "]", "(", "[", ")", "]")
	unnamed    = lazy.Regexp(`(^|_)genblk\d+|_0$`)
)

// respell takes from the name of a cell the _reg that synthesis adds.
func respell(a netlist.Alias) string {
	name := flowSuffix().ReplaceAllString(a.Name, "")
	if a.Instance || name != a.Name {
		name = regSuffix().ReplaceAllString(name, "$1")
	}
	return separators.Replace(name)
}

// loosely keeps only a name's letters and digits, and where they break.
func loosely(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	first := min(1, len(words))
	return strings.Join(append(words[:first], slices.DeleteFunc(words[first:], func(word string) bool { return word == "reg" })...), "_")
}

// spellings give the key of a name, or "". Each is tried on what those before it have left.
var spellings = []struct {
	why miter.Reason
	key func(a netlist.Alias, own bool) string
}{
	{miter.ByName, func(a netlist.Alias, own bool) string { return nameIf(a, own && !a.Instance) }},
	{miter.ByAlias, func(a netlist.Alias, _ bool) string { return nameIf(a, !a.Instance) }},
	{miter.BySpelling, func(a netlist.Alias, _ bool) string { return respell(a) }},
	{miter.BySpelling, func(a netlist.Alias, _ bool) string { return loosely(respell(a)) }},
	{miter.BySpelling, func(a netlist.Alias, _ bool) string {
		return strings.TrimPrefix(unnamed().ReplaceAllString(loosely(respell(a)), ""), "_")
	}},
}

func nameIf(a netlist.Alias, counts bool) string {
	if counts {
		return a.Name
	}
	return ""
}

func (a *aligning) pairNames(sides [2][]netlist.Latch) (*naming, error) {
	n := &naming{sides: sides}
	var texts [2][]string
	for k, latches := range sides {
		n.paired[k] = make([]bool, len(latches))
		for i, latch := range latches {
			own := netlist.Alias{Name: latch.Name, Instance: slices.Contains(latch.Aliases, netlist.Alias{Name: latch.Name, Instance: true})}
			for at, alias := range append([]netlist.Alias{own}, latch.Aliases...) {
				if at == 0 || alias.Name != own.Name {
					n.calls[k], n.owners[k], texts[k] = append(n.calls[k], alias), append(n.owners[k], i), append(texts[k], alias.Name)
				}
			}
		}
	}
	mapped, err := a.mapped(texts[0], texts[1])
	if err != nil {
		return nil, err
	}
	for _, l := range mapped {
		n.pair(l.left, l.right, miter.ByMap)
	}
	if a.Matching == ByOrder {
		return n, nil
	}
	var madeUp [2][]bool
	for k := range madeUp {
		for _, text := range texts[k] {
			madeUp[k] = append(madeUp[k], netlist.IsMadeUp(text))
		}
	}
	// Where the sides have just the same names, those decide, whatever they look like.
	if left, right := n.names(0), n.names(1); slices.Equal(slices.Sorted(slices.Values(left)), slices.Sorted(slices.Values(right))) {
		n.pass(miter.ByName, func(k, at int) string { return nameIf(n.calls[k][at], n.isOwn(k, at)) })
	}
	for _, s := range spellings {
		n.pass(s.why, func(k, at int) string {
			if madeUp[k][at] {
				return ""
			}
			return s.key(n.calls[k][at], n.isOwn(k, at))
		})
	}
	sure := len(n.links)
	n.pass(miter.ByAlias, func(k, at int) string { return texts[k][at] })
	for i := sure; i < len(n.links); i++ {
		n.links[i].guessed = true
	}
	return n, nil
}

func (n *naming) isOwn(k, at int) bool { return at == 0 || n.owners[k][at-1] != n.owners[k][at] }

// pair links the owners of two names, if both are free.
func (n *naming) pair(left, right int, why miter.Reason) {
	if i, j := n.owners[0][left], n.owners[1][right]; !n.paired[0][i] && !n.paired[1][j] {
		n.paired[0][i], n.paired[1][j] = true, true
		n.links = append(n.links, link{left: i, right: j, why: why, inverted: n.calls[0][left].Inverted != n.calls[1][right].Inverted})
	}
}

// pass pairs by each key that one free owner has on each side. Names of the value come before names of its complement.
func (n *naming) pass(why miter.Reason, key func(side, at int) string) {
	const several = -1
	var keys []string
	places := [2]map[string]int{{}, {}}
	for k := range places {
		for at, owner := range n.owners[k] {
			if n.paired[k][owner] {
				continue
			}
			text := key(k, at)
			switch other, seen := places[k][text]; {
			case text == "":
			case !seen:
				if places[k][text] = at; k == 0 {
					keys = append(keys, text)
				}
			case other != several && n.owners[k][other] != owner:
				places[k][text] = several
			}
		}
	}
	for _, inverted := range []bool{false, true} {
		for _, text := range keys {
			left := places[0][text]
			if right, found := places[1][text]; found && left != several && right != several && (n.calls[0][left].Inverted || n.calls[1][right].Inverted) == inverted {
				n.pair(left, right, why)
			}
		}
	}
}

func (n *naming) names(k int) []string { return netlist.Circuit{Latches: n.sides[k]}.LatchNames() }

func (n *naming) leftovers(k int) (positions []int) {
	for i, paired := range n.paired[k] {
		if !paired {
			positions = append(positions, i)
		}
	}
	return positions
}
