package runner

import (
	"bytes"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/lecast/lecast/internal/system/atomicfile"
	"github.com/lecast/lecast/internal/system/digest"
	"github.com/lecast/lecast/schema"
	"github.com/lecast/lecast/stages"
)

// Cache is a folder of results by content. Nothing in it is trusted without its
// checksum, so damage costs a rerun and never a wrong result.
type Cache string

// CacheIn returns the cache of a folder of artifacts.
func CacheIn(dir schema.Dir) Cache { return Cache(filepath.Join(string(dir), ".cache")) }

// Path returns that of a file in the cache's folder.
func (c Cache) Path(names ...string) string {
	return filepath.Join(string(c), filepath.Join(names...))
}

// Store returns the folder in which solved cubes are kept.
func (c Cache) Store() string { return c.Path("cubes") }

func (c Cache) entryPath(key digest.Sum) string { return c.Path("actions", string(key)) }

func (c Cache) contentPath(sum digest.Sum) string { return c.Path("content", string(sum)) }

// Scratch makes an empty folder. What a killed run leaves there goes with the next lock.
func (c Cache) Scratch() (schema.Dir, error) {
	if err := os.MkdirAll(c.Path("scratch"), 0o777); err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp(c.Path("scratch"), "")
	return schema.Dir(dir), err
}

// files maps a stage's file names to their hashes.
type files map[string]digest.Sum

// hashOutput names a file of the annex with its folder.
func hashOutput(dir schema.Dir, spec stages.Spec) (files, error) {
	sums := files{}
	if err := sums.add(dir.Folder(spec.Name), ""); err != nil || spec.Annex == "" {
		return sums, err
	}
	if err := sums.add(dir.Folder(spec.Annex), string(spec.Annex)+"/"); !errors.Is(err, fs.ErrNotExist) {
		return sums, err
	}
	return sums, nil
}

func (sums files) add(folder, prefix string) error {
	listing, err := os.ReadDir(folder)
	for i := 0; err == nil && i < len(listing); i++ {
		sums[prefix+listing[i].Name()], err = digest.File(filepath.Join(folder, listing[i].Name()))
	}
	return err
}

func holds(path string, sum digest.Sum) bool {
	actual, err := digest.File(path)
	return err == nil && actual == sum
}

// entry is an action and its result. On disk it is a line with a checksum, then JSON.
type entry struct {
	Stage       schema.Stage  `json:"stage"`
	Facts       []stages.Fact `json:"facts"`
	Files       files         `json:"files"`
	Notices     []string      `json:"notices"`
	Provisional bool          `json:"provisional"`
}

func (e entry) key() digest.Sum { return actionKey(e.Stage, e.Facts) }

func (e entry) file(name string) schema.File { return fileOf(e.Stage, name) }

func fileOf(stage schema.Stage, name string) schema.File {
	if annex, base, found := strings.Cut(name, "/"); found {
		return schema.File{Stage: schema.Stage(annex), Name: base}
	}
	return schema.File{Stage: stage, Name: name}
}

func (e entry) write(path string) error {
	body, err := json.MarshalIndent(e, "", " ")
	if err != nil {
		return err
	}
	text := append([]byte(digest.Of(string(body))+"\n"), body...)
	if old, err := os.ReadFile(path); err == nil && bytes.Equal(old, text) {
		return nil
	}
	return atomicfile.WriteBytes(path, text)
}

// readEntry treats a damaged entry as a missing one.
func readEntry(path string) (entry, bool) {
	var e entry
	text, err := os.ReadFile(path)
	checksum, body, _ := bytes.Cut(text, []byte("\n"))
	if err != nil || digest.Sum(checksum) != digest.Of(string(body)) || json.Unmarshal(body, &e) != nil {
		return entry{}, false
	}
	return e, true
}

// put stores the content first, so that an entry never points at nothing.
func (c Cache) put(e entry, from schema.Dir) error {
	for name, sum := range e.Files {
		if e.file(name).Stage != e.Stage || holds(c.contentPath(sum), sum) {
			continue
		}
		if err := atomicfile.Copy(c.contentPath(sum), e.file(name).In(from)); err != nil {
			return err
		}
	}
	return e.write(c.entryPath(e.key()))
}
