package schema

import "reflect"

// Description documents a table.
type Description struct {
	Files   []File
	Help    string
	Columns []ColumnDescription
}

// ColumnDescription documents a column. Its type is as DuckDB names it.
type ColumnDescription struct{ Name, Type, Help string }

// describe documents the table, and others that have its columns.
func (t Table[Row, Footer]) describe(alike ...File) Description {
	d := Description{Files: append([]File{t.File}, alike...), Help: t.Help}
	for _, c := range columnsOf(reflect.TypeFor[Row]()) {
		name := c.codec.sqlType()
		if c.shape == list {
			name += "[]"
		}
		d.Columns = append(d.Columns, ColumnDescription{c.Name, name, c.Help})
	}
	return d
}

// Catalogue describes every table, in the order of the pipeline.
func Catalogue() []Description {
	return []Description{
		Parsed.Gates.describe(Reduced.Gates.File, Machines[0].Gates.File, Machines[1].Gates.File),
		Parsed.Ports.describe(Reduced.Ports.File, Machines[0].Ports.File, Machines[1].Ports.File),
		Pairings.describe(),
		Nets.describe(),
		Machines[0].Registers.describe(Machines[1].Registers.File),
		Fates.describe(),
		ReducedOutputs.describe(FinalOutputs.File),
		Variables.describe(),
		Balances.describe(),
		Trials.describe(TuneTrials),
		Selectors.describe(),
		Cubes.describe(),
		Results.describe(),
		Children.describe(),
		Probes.describe(),
		SummaryTable.describe(),
		Cells.describe(),
	}
}
