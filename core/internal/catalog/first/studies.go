// Package first lists the studies and views of the page's first plot. All that is added here delays it.
package first

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/shelf"
)

// Studies returns those that the page needs to start.
func Studies() *lab.Catalog {
	return &lab.Catalog{Parse: lang.ParsePlain, Partial: true, Studies: []lab.Study{run.Study(), describe.Study(), shelf.Study()}}
}
