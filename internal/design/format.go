package design

import (
	"context"
	"strings"

	"github.com/lecast/lecast/internal/design/aiger"
	"github.com/lecast/lecast/internal/design/bench"
	"github.com/lecast/lecast/internal/design/blif"
	"github.com/lecast/lecast/internal/design/dimacs"
	"github.com/lecast/lecast/internal/design/liberty"
	"github.com/lecast/lecast/internal/design/netlist"
	"github.com/lecast/lecast/internal/design/scan"
	"github.com/lecast/lecast/internal/design/verilog"
	"github.com/lecast/lecast/internal/design/verilog/filelist"
	"github.com/lecast/lecast/internal/logic/miter"
)

// format is one way to write a circuit down.
type format struct {
	name string
	// claims reports whether a text is in the format, by its start.
	claims func(text []byte) bool
	// A format has one of these two readers. Their notices lack their subject: see [about].
	circuit  func(context.Context, []byte, netlist.Origin) (netlist.Circuit, []string, error)
	question func([]byte, netlist.Origin) (miter.Named, []string, error)
	// sources lists the other files that decide the circuit. It is nil if there are never any.
	sources func(context.Context, []byte, netlist.Origin) ([]string, error)
}

// formats lists every format. The first that claims a file reads it.
var formats = []format{
	{name: "AIGER", claims: aiger.Claims, circuit: aiger.Read},
	{name: "Verilog", claims: verilog.Claims, circuit: verilog.Read, sources: verilog.Sources},
	{name: "BLIF", claims: blif.Claims, circuit: blif.Read},
	{name: "DIMACS", claims: dimacs.Claims, question: dimacs.Read},
	{name: "BENCH", claims: bench.Claims, circuit: bench.Read},
}

// recognise tells the format of a file from its start. Only a list of Verilog files goes by its name.
func recognise(path string, text []byte) (format, error) {
	if liberty.Claims(text) {
		return format{}, scan.At(0, "this is a library of cells and not a circuit; name it with --lib")
	}
	var names []string
	for _, f := range formats {
		if filelist.Claims(path) && f.name == "Verilog" || !filelist.Claims(path) && f.claims(text) {
			return f, nil
		}
		names = append(names, f.name)
	}
	start := scan.Lines{Rest: text}
	line, found := start.NextCode()
	if !found {
		return format{}, scan.At(0, "the file is empty")
	}
	last := len(names) - 1
	return format{}, start.Fault("expected %s or %s, plain or gzipped, but found %s; a list of Verilog files needs a name that ends in .f", strings.Join(names[:last], ", "), names[last], scan.Quote(line))
}
