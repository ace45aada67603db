package schema

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
	"github.com/lecast/lecast/internal/testkit"
)

type everyKind struct {
	Number int64    `column:"number"`
	Node   aig.Node `column:"node"`
	Flag   bool     `column:"flag"`
	Text   string   `column:"text"`
	Maybe  *float64 `column:"maybe"`
	Note   *string  `column:"note"`
	List   []int32  `column:"list"`
}

var kindsTable = Table[everyKind, string]{File: File{Parse, "kinds.parquet"}}

func everyKindRows(n int) (rows []everyKind) {
	for i := range n {
		row := everyKind{Number: int64(i) << 33, Node: aig.Node(i), Flag: i%3 == 0, Text: strings.Repeat(fmt.Sprint(i), i%30)}
		if i%5 != 0 {
			row.Maybe, row.Note = new(float64(i)/8), new(fmt.Sprint("é", i))
		}
		for j := range i % 4 {
			row.List = append(row.List, int32(j-i))
		}
		rows = append(rows, row)
	}
	return rows
}

func TestTablesRoundTrip(t *testing.T) {
	for _, n := range []int{0, 1, groupRows, 2*groupRows + 7} {
		dir, rows := Dir(t.TempDir()), everyKindRows(n)
		if err := kindsTable.Write(dir, "footer", slices.Values(rows)); err != nil {
			t.Fatal(err)
		}
		if footer, read, err := kindsTable.Read(dir); err != nil || footer != "footer" || !reflect.DeepEqual(read, rows) {
			t.Fatalf("%d rows came back as %d, with footer %q: %v", n, len(read), footer, err)
		}
	}
}

func TestAnOlderTableLacksOnlyNullableColumns(t *testing.T) {
	type older struct {
		Number int64 `column:"number"`
	}
	type newer struct {
		Number int64  `column:"number"`
		Added  *int64 `column:"added"`
	}
	dir := Dir(t.TempDir())
	if err := (Table[older, string]{File: kindsTable.File}).Write(dir, "", slices.Values([]older{{7}})); err != nil {
		t.Fatal(err)
	}
	if _, rows, err := (Table[newer, string]{File: kindsTable.File}).Read(dir); err != nil || !slices.Equal(rows, []newer{{Number: 7}}) {
		t.Fatal(rows, err)
	}
	if _, _, err := kindsTable.Read(dir); err == nil || !strings.Contains(err.Error(), `no column "node"`) {
		t.Fatal(err)
	}
}

// Whichever byte is damaged, the circuit is refused or is the same miter.
func TestADamagedCircuitIsNeverMisread(t *testing.T) {
	m := testkit.Twins(testkit.Random(1), 4, 20, 2)
	m.Constraints = []aig.Lit{m.Graph.Input(1).Not()}
	circuit := Circuit{Numbers: []int{3, 5}, Named: miter.Named{
		Miter: m, Inputs: make([]miter.Port, 4),
		Outputs: []miter.Port{{Name: "y", RightName: "z", RightPosition: 1}, {Latch: true}},
	}}
	dir := Dir(t.TempDir())
	sum, err := Parsed.Store(dir, circuit)
	if err != nil {
		t.Fatal(err)
	}
	// What a stage does to its copy must not show in the next one's, which is as if read from the files.
	edited, _ := Parsed.Load(dir)
	edited.Pairs[0].Left = edited.Graph.Append(edited.Pairs[0].Left, edited.Pairs[1].Left)
	recalled, _ := Parsed.Load(dir)
	Parsed.recent.Store(nil)
	read, err := Parsed.Load(dir)
	if err != nil || read.Sum != sum || !slices.Equal(read.Outputs, circuit.Outputs) || !slices.Equal(read.Numbers, circuit.Numbers) || !reflect.DeepEqual(recalled, read) {
		t.Fatalf("%+v, %v; from memory, %+v", read, err, recalled)
	}
	if _, err := Parsed.Store(dir, circuit); err != nil {
		t.Fatal(err)
	}
	for _, file := range Parsed.Files() {
		whole, _ := os.ReadFile(file.In(dir))
		for at := range whole {
			damaged := slices.Clone(whole)
			damaged[at] ^= 1
			if err := os.WriteFile(file.In(dir), damaged, 0o666); err != nil {
				t.Fatal(err)
			}
			if read, err := Parsed.Load(dir); err == nil && read.Digest() != sum {
				t.Fatalf("%s with byte %d flipped was read as another miter", file, at)
			}
		}
		if err := os.WriteFile(file.In(dir), whole, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
