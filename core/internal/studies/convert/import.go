package convert

import (
	"sync"

	"saltus/core/internal/lab"
	"saltus/core/internal/xpp"
)

// lastImport keeps a slider from translating the file at every move.
var lastImport struct {
	sync.Mutex
	source string
	model  *lab.Imported
}

// Import is a catalog's Import.
func Import(source string) (*lab.Imported, error) {
	if !xpp.IsODE(source) {
		return nil, nil
	}
	lastImport.Lock()
	defer lastImport.Unlock()
	if lastImport.source != source {
		m, err := xpp.Import(source)
		if err != nil {
			return nil, lab.Placed(err)
		}
		lastImport.source, lastImport.model = source, &lab.Imported{
			File: source, Text: m.Text, Aligned: m.Aligned, Timed: m.Timed, Start: m.Start, Total: m.Total,
			Warnings: m.Warnings, Shifted: m.Shifted, Name: m.Name, BecameVariable: m.BecameVariable,
		}
	}
	return lastImport.model, nil
}
