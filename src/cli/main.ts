#!/usr/bin/env node
import { runProgram } from "./launcher.js";

runProgram();
