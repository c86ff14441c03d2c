package main

import "testing"

func TestBifurcationPictures(t *testing.T) {
	checkCases(t, "testdata/picture.json")
}
