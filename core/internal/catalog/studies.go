// Package catalog lists all studies and all views. Package first lists those of the first plot.
package catalog

import (
	"saltus/core/internal/lab"
	"saltus/core/internal/lang"
	"saltus/core/internal/studies/accuracy"
	"saltus/core/internal/studies/basins"
	"saltus/core/internal/studies/branch"
	"saltus/core/internal/studies/chart"
	"saltus/core/internal/studies/check"
	"saltus/core/internal/studies/convert"
	"saltus/core/internal/studies/curves"
	"saltus/core/internal/studies/data"
	"saltus/core/internal/studies/describe"
	"saltus/core/internal/studies/ensemble"
	"saltus/core/internal/studies/equilibria"
	"saltus/core/internal/studies/evaluate"
	"saltus/core/internal/studies/fit"
	"saltus/core/internal/studies/lyapunov"
	"saltus/core/internal/studies/optimize"
	"saltus/core/internal/studies/orbits"
	"saltus/core/internal/studies/returnmap"
	"saltus/core/internal/studies/run"
	"saltus/core/internal/studies/sensitivity"
	"saltus/core/internal/studies/shelf"
	"saltus/core/internal/studies/spectrum"
	"saltus/core/internal/studies/sweep"
	"saltus/core/internal/studies/tangency"
	"saltus/core/internal/studies/theorems"
	"saltus/core/internal/studies/verdict"
)

// Studies returns all studies, in the order of the command's help.
func Studies() *lab.Catalog {
	return &lab.Catalog{Parse: lang.Parse, Import: convert.Import, Rewrite: lang.Rewrite, Studies: []lab.Study{
		run.Study(),
		sweep.Study(),
		verdict.Study(),
		evaluate.Study(),
		ensemble.Study(),
		accuracy.Study(),
		returnmap.Study(),
		orbits.Study(),
		branch.Study(),
		lyapunov.Study(),
		spectrum.Study(),
		equilibria.Study(),
		equilibria.ManifoldsStudy(),
		tangency.Study(),
		chart.Study(),
		curves.Study(),
		basins.Study(),
		optimize.Study(),
		sensitivity.Study(),
		fit.Study(),
		theorems.Study(),
		check.Study(),
		check.List(),
		data.Study(),
		describe.Study(),
		convert.Study(),
		shelf.Study(),
	}}
}
