package journal

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

// written returns a journal of the numbers below count, and its one file with its content.
func written(t *testing.T, count int) (j Journal[int], path string, content []byte) {
	t.Helper()
	j = Journal[int]{Folder: t.TempDir(), Key: "numbers"}
	writer := j.Writer()
	for n := range count {
		must(t, writer.Append(n))
	}
	must(t, writer.Close())
	content, err := os.ReadFile(writer.file.Name())
	must(t, err)
	return j, writer.file.Name(), content
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, reader *Reader[int]) (numbers []int) {
	t.Helper()
	must(t, reader.Read(func(n int) { numbers = append(numbers, n) }))
	return numbers
}

func TestATornRecordIsDroppedUntilItsEndArrives(t *testing.T) {
	j, path, content := written(t, 12)
	for cut := range content {
		must(t, os.WriteFile(path, content[:cut], 0o666))
		reader := j.Reader()
		before := read(t, reader)
		if len(before) != bytes.Count(content[:cut], []byte("\n")) {
			t.Fatalf("%q gave %v", content[:cut], before)
		}
		must(t, os.WriteFile(path, content, 0o666))
		if all := slices.Concat(before, read(t, reader)); len(all) != 12 || !slices.IsSorted(all) || reader.Damaged > 0 {
			t.Fatalf("cut at %d: read %v, with %d damaged", cut, all, reader.Damaged)
		}
	}
}

func TestEveryFlippedBitIsNoticed(t *testing.T) {
	j, path, content := written(t, 3)
	for bit := range 8 * (len(content) - 1) {
		damaged := slices.Clone(content)
		damaged[bit/8] ^= 1 << (bit % 8)
		must(t, os.WriteFile(path, damaged, 0o666))
		reader := j.Reader()
		if numbers := read(t, reader); len(numbers) == 0 || len(numbers) > 2 || reader.Damaged == 0 {
			t.Fatalf("%q gave %v, with %d damaged", damaged, numbers, reader.Damaged)
		}
	}
}

func TestRecordsOfAnotherKeyAreRefused(t *testing.T) {
	j, _, _ := written(t, 3)
	j.Key = "other numbers"
	if numbers := read(t, j.Reader()); len(numbers) > 0 {
		t.Fatalf("read %v", numbers)
	}
}

func TestWritersNeedNotCloseOrTakeTurns(t *testing.T) {
	j := Journal[int]{Folder: filepath.Join(t.TempDir(), "new")}
	writers := []*Writer[int]{j.Writer(), j.Writer()}
	var group sync.WaitGroup
	for n := range 100 {
		group.Go(func() {
			if err := writers[n%2].Append(n); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if numbers := slices.Compact(slices.Sorted(slices.Values(read(t, j.Reader())))); len(numbers) != 100 {
		t.Errorf("read %v", numbers)
	}
	for _, writer := range writers {
		must(t, writer.Close())
	}
}

func TestAFullDiskIsReported(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip("this system has no /dev/full")
	}
	writer := &Writer[int]{file: full}
	for _, err := range []error{writer.Append(1), writer.Close()} {
		if err == nil || !strings.Contains(err.Error(), "no space left") {
			t.Errorf("got %v", err)
		}
	}
}
