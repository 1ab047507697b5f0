require("mez.syntax")("mez-stack")
