package main

import (
	"context"

	"saltus/core/study"
)

type spectrumVerb struct {
	modelOptions
	Variable string   `placeholder:"x" help:"The variable or named quantity (default: the first)."`
	Length   *int     `placeholder:"N" help:"How many samples to take (default: 4096)."`
	Spacing  *float64 `placeholder:"DT" help:"The time between samples (default: a round time that resolves the motion)."`
	Skip     *float64 `placeholder:"T" help:"The time of the first sample (default: the length of the model's run)."`
	Window   string   `placeholder:"W" help:"One of hann, hamming, blackman, rectangular (default: hann)."`
	plotOptions
}

func (v *spectrumVerb) Run(ctx context.Context, c *console) error {
	r, err := v.request("spectrum", c)
	if err != nil {
		return err
	}
	r.Variable, r.Length, r.Spacing, r.Skip, r.Window = v.Variable, v.Length, v.Spacing, v.Skip, v.Window
	return answerOrDraw(ctx, c, r, v.plotOptions, spectrumReport)
}

func spectrumReport(result *study.Spectrum) report {
	var all, peaks []row
	for k, frequency := range result.Frequency {
		all = append(all, row{frequency, result.Power[k]})
	}
	for _, k := range result.Peaks {
		peaks = append(peaks, row{result.Frequency[k], 1 / result.Frequency[k], result.Power[k]})
	}
	return report{
		data:    tableOf([]string{"frequency", "power"}, all...),
		summary: []table{tableOf([]string{"peak frequency", "period", "power"}, peaks...)},
		notes:   unlessOK(result.Status, result.Message),
	}
}
