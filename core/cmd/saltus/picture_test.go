package main

import "testing"

func TestBifurcationPictures(t *testing.T) {
	checkCases(t, "testdata/picture.json",
		"budworm-folds",

		"budworm-cusp",

		"rosenzweig",

		"takens",

		"smooth-homoclinic",


	)
}
