package runner

import (
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// lastPath is where the entry of a stage's published files is recorded.
func (r *Runner) lastPath(stage schema.Stage) string {
	return CacheIn(r.Dir).Path("last", string(stage))
}

// published returns the entries that were last published in a folder.
func published(dir schema.Dir) []entry {
	listing, _ := os.ReadDir(CacheIn(dir).Path("last")) // there is none before the first run
	var entries []entry
	for _, file := range listing {
		if e, ok := readEntry(CacheIn(dir).Path("last", file.Name())); ok {
			entries = append(entries, e)
		}
	}
	return entries
}

// restorable reports whether each of an entry's files is intact, in place or in the cache.
func (r *Runner) restorable(e entry) bool {
	for name, sum := range e.Files {
		if !holds(e.file(name).In(r.Dir), sum) && !holds(r.Cache.contentPath(sum), sum) {
			return false
		}
	}
	return true
}

// restore copies rather than links, so that editing an artifact cannot harm the cache.
func (r *Runner) restore(file schema.File, sum digest.Sum) error {
	if holds(file.In(r.Dir), sum) {
		return nil
	}
	return atomicfile.Copy(file.In(r.Dir), r.Cache.contentPath(sum))
}

// publish puts an entry's files in place. It removes only files that a run made.
func (r *Runner) publish(e entry, place func(schema.File, digest.Sum) error) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	last, _ := readEntry(r.lastPath(e.Stage))
	for name, sum := range last.Files {
		if e.Files[name] != sum {
			if err := r.withdraw(last.file(name), sum); err != nil {
				return err
			}
		}
	}
	for name, sum := range e.Files {
		if err := os.MkdirAll(r.Dir.Folder(e.file(name).Stage), 0o777); err != nil {
			return err
		}
		if err := place(e.file(name), sum); err != nil {
			return err
		}
	}
	r.settle(e)
	return e.write(r.lastPath(e.Stage))
}

// withdraw removes an outdated file, after all that was made from it. So a run
// that dies halfway never leaves an old verdict beside new circuits.
func (r *Runner) withdraw(file schema.File, sum digest.Sum) error {
	if _, err := os.Lstat(file.In(r.Dir)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, reader := range published(r.Dir) {
		if !slices.Contains(reader.Facts, stages.Fact{Name: file.String(), Value: sum}) {
			continue
		}
		for name, sum := range reader.Files {
			if err := r.withdraw(reader.file(name), sum); err != nil {
				return err
			}
		}
	}
	return file.Remove(r.Dir)
}

// InPlace reports whether a stage is settled, with its files intact in the folder.
func (r *Runner) InPlace(stage schema.Stage) bool {
	files, settled := r.settled[stage]
	for name, sum := range files {
		settled = settled && holds(fileOf(stage, name).In(r.Dir), sum)
	}
	return settled
}

// Published returns a function that says whether a run has put a file in a
// folder, and whether that file is still as it was.
func Published(dir schema.Dir) func(schema.File) (listed, intact bool) {
	sums := map[schema.File]digest.Sum{}
	for _, e := range published(dir) {
		for name, sum := range e.Files {
			sums[e.file(name)] = sum
		}
	}
	return func(file schema.File) (bool, bool) {
		sum, listed := sums[file]
		return listed, listed && holds(file.In(dir), sum)
	}
}
