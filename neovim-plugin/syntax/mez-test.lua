require("mez.syntax")("mez-test")
