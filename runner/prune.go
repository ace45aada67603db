package runner

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/internal/system/lazy"
	"github.com/lecast/lecast/schema"
)

// Prune removes the results that the artifacts now in the given folders do not use,
// and returns how many bytes that was. The caller holds the lock.
func (c Cache) Prune(keep ...schema.Dir) (int64, error) {
	used := map[string]bool{}
	for _, dir := range keep {
		for _, e := range published(dir) {
			used[c.entryPath(e.key())] = true
			for _, sum := range e.Files {
				used[c.contentPath(sum)] = true
			}
		}
	}
	return removeUnused(used, digestName(), c.entryPath(""), c.contentPath(""))
}

// PruneStore is [Cache.Prune] for the solved cubes. It keeps those of the given problems.
func (c Cache) PruneStore(keep ...digest.Sum) (int64, error) {
	used := map[string]bool{}
	for _, problem := range keep {
		used[filepath.Join(c.Store(), string(problem))] = true
	}
	return removeUnused(used, digestName(), c.Store())
}

// The names that lecast gives to what it keeps in the cache. It removes nothing else.
var (
	digestName  = lazy.Regexp(`^([0-9a-f]{64}|\.draft-\w+)$`)
	scratchName = lazy.Regexp(`^\d+$`)
)

func removeUnused(used map[string]bool, ours *regexp.Regexp, folders ...string) (freed int64, err error) {
	for _, folder := range folders {
		listing, err := os.ReadDir(folder)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return freed, err
		}
		for _, item := range listing {
			if path := filepath.Join(folder, item.Name()); !used[path] && ours.MatchString(item.Name()) {
				freed += size(path)
				if err := os.RemoveAll(path); err != nil {
					return freed, err
				}
			}
		}
	}
	return freed, nil
}

func size(path string) (bytes int64) {
	_ = filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error { // removing it reports any trouble
		if err == nil && !info.IsDir() {
			bytes += info.Size()
		}
		return err
	})
	return bytes
}
