package aggregate

import (
	"errors"
	"slices"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/schema"
)

// replayWord evaluates a word on the circuits as parsed, and describes it by their names.
func replayWord(m miter.Named, bits string) (*schema.Counterexample, error) {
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
			whole[position], ports[i].Name = word[i], ports[i].Label("i", position)
		}
	}
	m.Reading.ShowTies(whole)
	example := &schema.Counterexample{
		Inputs:         whole.String(),
		Signals:        signals(ports, word),
		ThroughLatches: slices.ContainsFunc(m.Inputs, func(port miter.Port) bool { return port.Latch }),
	}
	sides := m.Values(word)
	for _, d := range differences {
		example.Outputs = append(example.Outputs, d.Output)
		example.Differences = append(example.Differences, schema.Difference{
			Output: d.Output, Name: m.Outputs[d.Output].Label("o", d.Output), Left: int(aig.Const(d.Left)), Right: int(aig.Const(d.Right)),
			LeftValue: string(sides[0][d.Output]), RightValue: string(sides[1][d.Output]),
		})
	}
	return example, nil
}

// signals names a word's bits, with those of a bus as one number.
func signals(ports []miter.Port, word aig.Word) []schema.Signal {
	return spell(pattern.Buses(miter.Labels(ports, "i")), word)
}

func spell(buses []pattern.Bus, word aig.Word) []schema.Signal {
	named, bits := []schema.Signal{}, []byte(word.String())
	for _, bus := range buses {
		named = append(named, schema.Signal{Name: bus.Name, Value: bus.Value(bits)})
	}
	return named
}

// marking returns a mark for each of so many positions.
func marking(size int, positions []int) []bool {
	marks := make([]bool, size)
	for _, i := range positions {
		marks[i] = true
	}
	return marks
}

// busValues gives both sides of each bus in which one of some outputs differs on a word.
func busValues(m miter.Named, word aig.Word, outputs []int) []schema.BusValues {
	wanted, differs := marking(len(m.Pairs), outputs), make([]bool, len(m.Pairs))
	for _, d := range m.Replay(word) {
		differs[d.Output] = wanted[d.Output]
	}
	buses, sides := []schema.BusValues{}, m.Values(word)
	for _, bus := range pattern.Buses(miter.Labels(m.Outputs, "o")) {
		if bus.Has(differs) {
			buses = append(buses, schema.BusValues{Name: bus.Name, Left: bus.Value(sides[0]), Right: bus.Value(sides[1])})
		}
	}
	return buses
}

func outputNames(ports []miter.Port, numbers []int) string {
	names := make([]string, len(numbers))
	for k, i := range numbers {
		names[k] = ports[i].Label("o", i)
	}
	return pattern.Sum(names)
}
