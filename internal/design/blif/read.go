// Package blif reads the Berkeley Logic Interchange Format.
package blif

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
)

// blifRemarks are the directives that say nothing about logic: SIS's delay
// constraints, and Yosys's names and attributes.
var blifRemarks = strings.Fields(`.area .delay .wire_load_slope .wire .input_arrival .default_input_arrival
	.output_required .default_output_required .input_drive .default_input_drive .max_input_load
	.default_max_input_load .output_load .default_output_load .and_gate_delay .cycle .clock_event
	.input_required .output_arrival .attr .attrib .param .cname`)

type model struct {
	netlist.Network
	name      string
	line      int
	instances []instance
	// clocks are the nets of .clock lines.
	clocks    []netlist.Net
	blackBox  bool
	dontCares bool
}

// instance is a .subckt line.
type instance struct {
	model    string
	line     int
	bindings []binding
}

type binding struct {
	formal []byte
	actual netlist.Net
}

type reader struct {
	scan.Lines
	// words is the current statement, which starts on line.
	words [][]byte
	line  int

	models []*model
	// open is the model being read, or nil after .end.
	open *model
}

// Claims reports whether a text starts as this format does.
func Claims(text []byte) bool {
	line, _ := scan.Opening(text)
	return bytes.HasPrefix(line, []byte("."))
}

// Read returns the circuit of a file, with notices that lack their subject.
func Read(_ context.Context, text []byte, origin netlist.Origin) (netlist.Circuit, []string, error) {
	flat, notices, err := readNetwork(text, origin.Top)
	if err != nil {
		return netlist.Circuit{}, nil, err
	}
	circuit, err := flat.Circuit()
	return circuit, notices, err
}

// readNetwork returns the top model of a BLIF file, flattened.
func readNetwork(text []byte, top string) (*netlist.Network, []string, error) {
	r := reader{Lines: scan.Lines{Rest: text}}
	for r.advance(); len(r.words) > 0; {
		if err := r.statement(); err != nil {
			return nil, nil, cmp.Or(r.settle(), err)
		}
	}
	if err := r.settle(); err != nil {
		return nil, nil, err
	}
	flat, notices, err := flatten(r.models, top)
	if r.open != nil {
		notices = append(notices, "has no .end; check that it is not truncated")
	}
	return flat, notices, err
}

func (r *reader) settle() error {
	if r.open == nil {
		return nil
	}
	return r.open.Settle()
}

// advance reads the next statement, joining lines that end in a backslash.
func (r *reader) advance() {
	r.words = r.words[:0]
	for line, ok := r.NextCode(); ok; line, ok = r.NextCode() {
		if len(r.words) == 0 {
			r.line = r.Number
		}
		line, continued := bytes.CutSuffix(line, []byte(`\`))
		if r.words = scan.AppendWords(r.words, line); len(r.words) > 0 && (!continued || r.atDirective()) {
			return
		}
	}
}

// atDirective reports whether a directive comes next. Some tools end every line
// of a list with a backslash, the last one too.
func (r *reader) atDirective() bool {
	ahead := r.Lines
	line, _ := ahead.NextCode()
	word, _ := scan.CutWord(line)
	return slices.Contains([]string{".inputs", ".outputs", ".names", ".latch", ".subckt", ".end"}, string(word))
}

// statement handles the current statement and moves past it.
func (r *reader) statement() error {
	keyword := r.words[0]
	if string(keyword) != ".names" {
		if err := r.settle(); err != nil {
			return err
		}
	}
	if string(keyword) == ".model" || len(r.models) == 0 {
		r.open = &model{line: r.line}
		if r.models = append(r.models, r.open); len(r.models) == 1 {
			r.open.Reserve(bytes.Count(r.Rest, []byte(".names")))
		}
	}
	switch {
	case r.open == nil && string(keyword) != ".end":
		return scan.At(r.line, "expected .model after .end, but found %s", scan.Quote(keyword))
	case string(keyword) == ".names":
		return r.names()
	case string(keyword) == ".exdc":
		r.open.dontCares = true
		for len(r.words) > 0 && string(r.words[0]) != ".end" && string(r.words[0]) != ".model" {
			r.advance()
		}
		return nil
	}
	err := r.directive(string(keyword), r.words[1:])
	r.advance()
	return err
}

func (r *reader) directive(keyword string, args [][]byte) error {
	m := r.open
	switch keyword {
	case ".model":
		m.name = string(bytes.Join(args, []byte(" ")))
	case ".end":
		r.open = nil
	case ".inputs":
		for _, name := range args {
			if err := m.AddInput(name, r.line); err != nil {
				return err
			}
		}
	case ".outputs":
		for _, name := range args {
			m.AddOutput(name, r.line)
		}
	case ".clock":
		for _, name := range args {
			m.clocks = append(m.clocks, m.Net(name, r.line))
		}
	case ".conn", ".barbuf":
		if len(args) != 2 {
			return scan.At(r.line, "%s takes two nets, not %d", keyword, len(args))
		}
		return m.Join(m.Net(args[0], r.line), m.Net(args[1], r.line), r.line)
	case ".latch":
		return r.latch(args)
	case ".subckt", ".gate":
		return r.instance(args)
	case ".blackbox":
		m.blackBox = true
	case ".search":
		return scan.At(r.line, ".search is not supported; append the models of that file to this one")
	default:
		if keyword[0] != '.' {
			return scan.At(r.line, "expected a directive such as .names, but found %s", scan.Quote(keyword))
		}
		if !slices.Contains(blifRemarks, keyword) {
			return scan.At(r.line, "directive %s is not supported; write the logic as .names, .latch and .subckt", scan.Quote(keyword))
		}
	}
	return nil
}

// names reads a .names statement and the rows of its cover.
func (r *reader) names() error {
	if len(r.words) < 2 {
		return scan.At(r.line, ".names needs an output net")
	}
	m, columns := r.open, len(r.words)-2
	driver := netlist.Cell{Function: netlist.Cover, Line: int32(r.line), Pins: m.QueuePins(r.words[1:1+columns], r.line)}
	output := r.words[1+columns]
	start, rows := len(m.Tables), 0
	for r.advance(); len(r.words) > 0 && r.words[0][0] != '.'; r.advance() {
		last := len(r.words) - 1
		value, rowStart := string(r.words[last]), len(m.Tables)
		for _, part := range r.words[:last] {
			m.Tables = append(netlist.Doubled(m.Tables, len(part)), part...)
		}
		row := m.Tables[rowStart:]
		switch {
		case len(row) != columns || value != "0" && value != "1" || slices.ContainsFunc(row, isNoCoverEntry):
			return scan.At(r.line, "expected %s of 0, 1 or - and then 0 or 1, but found %s", scan.Count(columns, "entry", "entries"), scan.Quote(bytes.Join(r.words, []byte(" "))))
		case rows > 0 && driver.Invert != (value == "0"):
			return scan.At(r.line, "the cover of net %s mixes rows for 0 and rows for 1", scan.Quote(output))
		}
		driver.Invert = value == "0"
		rows++
	}
	driver.Table = netlist.Span{Start: uint32(start), End: uint32(len(m.Tables))}
	switch {
	case rows == 0:
		driver.Function, driver.Invert, driver.Pins = netlist.Conjunction, true, netlist.Span{}
	case columns == 0:
		driver.Function = netlist.Conjunction
	}
	return m.QueueDriver(output, driver)
}

func isNoCoverEntry(entry byte) bool { return entry != '0' && entry != '1' && entry != '-' }

// latch reads the arguments of: .latch INPUT OUTPUT [TYPE CLOCK] [RESET]
func (r *reader) latch(args [][]byte) error {
	if len(args) < 2 || len(args) > 5 {
		return scan.At(r.line, "expected .latch INPUT OUTPUT [TYPE CLOCK] [RESET]")
	}
	m := r.open
	latch := netlist.NetworkLatch{Next: m.Net(args[0], r.line), State: m.Net(args[1], r.line), Reset: netlist.ResetUnknown, Line: r.line}
	if len(args)%2 == 1 {
		switch reset := string(args[len(args)-1]); reset {
		case "0":
			latch.Reset = netlist.ResetZero
		case "1":
			latch.Reset = netlist.ResetOne
		case "2", "3":
		default:
			return scan.At(r.line, "a latch's reset value is 0, 1, 2 or 3, not %s", scan.Quote(reset))
		}
	}
	if len(args) < 4 {
		return m.AddLatch(latch)
	}
	kind, clocked := string(args[2]), string(args[3]) != "NIL"
	switch {
	case kind == "re" && !clocked:
		return m.AddLatch(latch)
	case !clocked:
		return scan.At(r.line, "a latch of type %s needs a clock to be compared; name one in the place of NIL", scan.Quote(kind))
	case kind == "re" || kind == "fe":
		latch.Trigger = netlist.RisingEdge
	case kind == "ah" || kind == "al":
		latch.Trigger = netlist.HighLevel
	default:
		return scan.At(r.line, "latch type %s cannot be compared; the supported types are re, fe, ah and al", scan.Quote(kind))
	}
	latch.Clock, latch.InvertClock = m.Net(args[3], r.line), kind == "fe" || kind == "al"
	return m.AddLatch(latch)
}

// instance reads the arguments of: .subckt MODEL FORMAL=ACTUAL...
func (r *reader) instance(args [][]byte) error {
	if len(args) == 0 {
		return scan.At(r.line, "a subcircuit needs the name of its model")
	}
	use := instance{model: string(args[0]), line: r.line, bindings: make([]binding, 0, len(args)-1)}
	for _, arg := range args[1:] {
		formal, actual, found := bytes.Cut(arg, []byte("="))
		if !found || len(formal) == 0 {
			return scan.At(r.line, "expected PORT=NET, but found %s", scan.Quote(arg))
		}
		if len(actual) > 0 {
			use.bindings = append(use.bindings, binding{formal, r.open.Net(actual, r.line)})
		}
	}
	r.open.instances = append(r.open.instances, use)
	return nil
}
