package replay

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lecast/lecast/internal/design/pattern"
	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

// wave is a variable of a VCD.
type wave struct {
	pattern.Bus
	code, last string
}

// dump is a VCD that is being written.
type dump struct {
	*bufio.Writer
	variables int
}

// scope declares some buses.
func (d *dump) scope(name string, buses []pattern.Bus) (waves []wave) {
	fmt.Fprintf(d, "$scope module %s $end\n", name)
	for _, bus := range buses {
		// Codes are numbers in base 36, so that none looks like a keyword.
		w := wave{Bus: bus, code: "v" + strconv.FormatInt(int64(d.variables), 36)}
		d.variables++
		fmt.Fprintf(d, "$var wire %d %s %s $end\n", len(bus.Positions), w.code, reference(bus))
		waves = append(waves, w)
	}
	fmt.Fprintln(d, "$upscope $end")
	return waves
}

// reference makes one word of a bus's name, and gives it its range.
func reference(bus pattern.Bus) string {
	name := strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' || r == '$' {
			return '_'
		}
		return r
	}, bus.Name)
	if len(bus.Positions) == 1 {
		return name
	}
	if open := strings.LastIndexByte(name, '['); open > 0 && strings.Contains(name[open:], ":") {
		return name[:open] + " " + name[open:]
	}
	return fmt.Sprintf("%s [%d:0]", name, len(bus.Positions)-1)
}

// show writes the waves that have changed, given a character for each position.
func (d *dump) show(waves []wave, values []byte) {
	for i := range waves {
		w := &waves[i]
		if bits := w.Bits(values); bits != w.last && len(bits) == 1 {
			fmt.Fprintf(d, "%s%s\n", bits, w.code)
			w.last = bits
		} else if bits != w.last {
			fmt.Fprintf(d, "b%s %s\n", bits, w.code)
			w.last = bits
		}
	}
}

// registers returns a side's as buses, by their positions in a step's word.
func (r Run) registers(side miter.Side) []pattern.Bus {
	var names []string
	var positions []int
	for i, register := range r.Registers {
		if at := r.TrueInputs() + i; register.Side == side && !register.Mark {
			names, positions = append(names, r.Inputs[at].Label("register", i)), append(positions, at)
		}
	}
	buses := pattern.Buses(names)
	for _, bus := range buses {
		for k, i := range bus.Positions {
			bus.Positions[k] = positions[i]
		}
	}
	return buses
}

// WriteVCD writes the inputs, each side's differing outputs and its registers, and a flag that is 1 while they differ.
func (r Run) WriteVCD(w io.Writer) error {
	d := &dump{Writer: bufio.NewWriter(w)}
	fmt.Fprint(d, "$version lecast $end\n$timescale 1ns $end\n")
	flag := d.scope("lecast", []pattern.Bus{{Name: "differ", Positions: []int{0}}})
	inputs := d.scope("inputs", pattern.Buses(miter.Labels(r.Inputs[:r.TrueInputs()-r.Edges], "i")))
	var outputs, registers [2][]wave
	for k, side := range [2]miter.Side{miter.Left, miter.Right} {
		outputs[k] = d.scope(string(side), r.shown())
		if buses := r.registers(side); len(buses) > 0 {
			registers[k] = d.scope(string(side)+"_registers", buses)
		}
	}
	fmt.Fprintln(d, "$enddefinitions $end")
	levels := r.levels()
	for at, word := range r.words() {
		fmt.Fprintf(d, "#%d\n", at*period)
		d.show(flag, []byte(aig.Word{r.Steps[at].Counts}.String()))
		d.show(inputs, []byte(levels[at][0].String()))
		for k, values := range r.Values(word) {
			d.show(outputs[k], values)
			d.show(registers[k], []byte(word.String()))
		}
		if !slices.Equal(levels[at][0], levels[at][1]) {
			fmt.Fprintf(d, "#%d\n", at*period+period/2)
			d.show(inputs, []byte(levels[at][1].String()))
		}
	}
	fmt.Fprintf(d, "#%d\n", len(r.Steps)*period)
	return d.Flush()
}
