package aggregate

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/schema"
)

// replay evaluates a word on the circuits as parsed, and describes it by their names.
func replay(m miter.Named, bits string) (*schema.Counterexample, error) {
	word, err := aig.ParseWord(bits)
	if err != nil {
		return nil, err
	}
	differences := m.Replay(word)
	if len(differences) == 0 {
		return nil, errors.New("it fails the replay: the circuits do not differ on it")
	}
	ports, whole := m.Inputs, word
	if m.Reading.Inputs > 0 {
		// Parse left out inputs that nothing reads. They are 0.
		ports, whole = slices.Clone(ports), make(aig.Word, m.Reading.Inputs)
		for i, position := range m.Reading.Kept {
			whole[position], ports[i].Name = word[i], portName(ports[i], "i", position)
		}
	}
	m.Reading.ShowTies(whole)
	example := &schema.Counterexample{
		Inputs:         whole.String(),
		Signals:        signals(ports, word),
		ThroughLatches: slices.ContainsFunc(m.Inputs, func(port miter.Port) bool { return port.Latch }),
	}
	undefined := undefinedOn(m, word)
	for _, d := range differences {
		left, right, marks := int(aig.Const(d.Left)), int(aig.Const(d.Right)), undefined[d.Output]
		example.Outputs = append(example.Outputs, d.Output)
		example.Differences = append(example.Differences, schema.Difference{
			Output: d.Output, Name: portName(m.Outputs[d.Output], "o", d.Output), Left: left, Right: right,
			LeftValue: cmp.Or(marks[0], strconv.Itoa(left)), RightValue: cmp.Or(marks[1], strconv.Itoa(right)),
		})
	}
	return example, nil
}

// undefinedOn returns, by pair, each side's value on a word where the pair's own literals may not show it.
func undefinedOn(m miter.Named, word aig.Word) map[int][2]string {
	var lits []aig.Lit
	for _, u := range m.Reading.Undefined {
		lits = append(lits, u.LeftFloating, u.RightFloating, u.RightUnknown, u.RightValue)
	}
	holds, shown := m.Graph.Evaluate(word, lits...), map[int][2]string{}
	for i, u := range m.Reading.Undefined {
		var sides [2]string
		if holds[4*i] {
			sides[0] = "z"
		}
		sides[1] = []string{"z", "x", "1", "0"}[slices.Index(append(holds[4*i+1:4*i+4:4*i+4], true), true)]
		shown[u.Pair] = sides
	}
	return shown
}

func portName(port miter.Port, prefix string, position int) string {
	switch {
	case port.Name != "":
		return port.Name
	case port.RightName != "":
		return port.RightName
	}
	return prefix + strconv.Itoa(position)
}

// busBit matches a[3], a<3> and a(3).
var busBit = lazy.Regexp(`^(.+)(?:\[(\d{1,9})\]|<(\d{1,9})>|\((\d{1,9})\))$`)

// signals names a word's bits. Those of a bus with no gap in its indexes become
// one hexadecimal number, in the place of the first of them.
func signals(ports []miter.Port, word aig.Word) []schema.Signal {
	type bit struct{ index, position int }
	buses, busOf := map[string][]bit{}, make([]string, len(ports))
	for i, port := range ports {
		if match := busBit().FindStringSubmatch(portName(port, "i", i)); match != nil {
			index, _ := strconv.Atoi(match[2] + match[3] + match[4])
			busOf[i], buses[match[1]] = match[1], append(buses[match[1]], bit{index, i})
		}
	}
	grouped := map[string]schema.Signal{}
	for name, bits := range buses {
		bits = slices.SortedFunc(slices.Values(bits), func(a, b bit) int { return a.index - b.index })
		low, value, whole := bits[0].index, new(big.Int), len(bits) > 1
		for i, b := range bits {
			whole = whole && b.index == low+i
			value.SetBit(value, i, uint(aig.Const(word[b.position])))
		}
		signal := schema.Signal{Name: name, Value: fmt.Sprintf("0x%0*x", (len(bits)+3)/4, value)}
		if low > 0 {
			signal.Name = fmt.Sprintf("%s[%d:%d]", name, low+len(bits)-1, low)
		}
		if whole {
			grouped[name] = signal
		}
	}
	named := []schema.Signal{}
	for i, port := range ports {
		if bus, ok := grouped[busOf[i]]; !ok {
			named = append(named, schema.Signal{Name: portName(port, "i", i), Value: word[i : i+1].String()})
		} else if buses[busOf[i]][0].position == i {
			named = append(named, bus)
		}
	}
	return named
}
