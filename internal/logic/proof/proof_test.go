package proof

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
	"github.com/lecast/lecast/internal/logic/miter"
)

func TestAppendNumber(t *testing.T) {
	numbers := []uint32{math.MaxInt32}
	for power := uint32(1); power <= 1e9; power *= 10 {
		numbers = append(numbers, power-1, power, power+1)
	}
	for n := range uint32(1e4) {
		numbers = append(numbers, n, n*1e4+n)
	}
	for _, n := range numbers {
		if got := string(appendNumber([]byte("x"), n)); got != fmt.Sprintf("x%d ", n) {
			t.Fatalf("%d is %q", n, got)
		}
	}
}

// chain stores a long proof that a miter of an input and itself cannot differ. Every other step is of no use.
func chain(t *testing.T, steps int) (claim.Claim, []byte) {
	c := claim.Of(miter.Miter{Graph: aig.New(1), Pairs: []miter.Pair{{Left: 2, Right: 2}}})
	l, path := NewLedger(t.TempDir(), c), filepath.Join(t.TempDir(), "fragment")
	defer l.Close()
	draft := l.NewDraft()
	id := l.Conclude(Remainder{})[0]
	for range steps {
		draft.Add([]aig.Lit{2}, []ID{id})
		id = draft.Add(nil, []ID{0, id})
	}
	draft.Enter()
	if err := l.Store(path, []ID{draft.Final(id)}); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return c, text
}

func section(text []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(text), 0, int64(len(text)))
}

func TestALongProofIsTrimmedAndDeletesAsItGoes(t *testing.T) {
	const steps = blockWords / 2
	c, fragment := chain(t, steps)
	var text bytes.Buffer
	linker, premises := NewLinker(&text, c), make([]ID, c.Len())
	for i := range premises {
		premises[i] = ID(i + 1)
	}
	_, err := linker.Link(section(fragment), Renaming{Variables: OwnNames(c.Graph), Premises: premises})
	if err = cmp.Or(err, linker.Flush()); err != nil {
		t.Fatal(err)
	}
	if stats, err := c.Check(t.Context(), &text); err != nil || stats.Steps < steps || stats.Steps > steps+20 || stats.Live > int64(c.Len())+20 {
		t.Error(stats, err)
	}
}

func TestDamageToAFragmentShows(t *testing.T) {
	_, fragment := chain(t, 3)
	if err := Intact(section(fragment)); err != nil {
		t.Fatal(err)
	}
	for i := range fragment {
		flipped := slices.Clone(fragment)
		flipped[i] ^= 4
		if Intact(section(flipped)) == nil || Intact(section(fragment[i+1:])) == nil {
			t.Errorf("damage at byte %d passes", i)
		}
	}
}

func TestAFolderThatTakesNoFileEndsTheWriting(t *testing.T) {
	w := NewWriter(filepath.Join(os.DevNull, "folder"), 1)
	for range blockWords {
		w.Add(nil, []ID{1})
	}
	if err := w.Store(filepath.Join(t.TempDir(), "fragment"), nil); err == nil || w.Err() == nil || len(w.words) >= blockWords {
		t.Error(err, len(w.words))
	}
}
