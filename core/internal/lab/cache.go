package lab

import (
	"slices"
	"sync"

	"saltus/core/internal/poincare"
)

// cachedModels is how many models stay compiled, so that moving a slider compiles nothing.
const cachedModels = 8

type cachedModel struct {
	source   string
	dynamics *poincare.Dynamics
}

var cache struct {
	sync.Mutex
	// recent has the most recently used last.
	recent []cachedModel
}

func (c *Catalog) dynamicsOf(source string) (*poincare.Dynamics, error) {
	cache.Lock()
	defer cache.Unlock()
	entry := cachedModel{source: source}
	if i := slices.IndexFunc(cache.recent, func(known cachedModel) bool { return known.source == source }); i >= 0 {
		entry = cache.recent[i]
		cache.recent = slices.Delete(cache.recent, i, i+1)
	} else {
		m, err := c.Parse(source)
		if err != nil {
			return nil, Placed(err)
		}
		entry.dynamics = poincare.New(m)
	}
	if cache.recent = append(cache.recent, entry); len(cache.recent) > cachedModels {
		cache.recent = slices.Delete(cache.recent, 0, 1)
	}
	return entry.dynamics, nil
}
