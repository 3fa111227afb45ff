"""Jupyter's own test suite for kernels, with samples of our language."""
import unittest

import jupyter_kernel_test


class FaultlabKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "faultlab"
    language_name = "faultlab"
    file_extension = ".flab"

    code_hello_world = 'print "hello, world"'
    code_stderr = '%%ts\nconsole.error("oops")'
    code_generate_error = "assert 1 == 2"
    code_inspect_sample = "simulate"
    completion_samples = [{"text": "simul", "matches": {"simulate"}}]
    complete_code_samples = ["1", 'model = load "adder"']
    incomplete_code_samples = ["for n in 1..3 {", "print [1,"]
    invalid_code_samples = ["x = = 1"]
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": "flip g3[110]", "result": "flip g3[110]"},
        {"code": "[{ n: 1 }]", "mime": "text/html"},
    ]
    code_display_data = [{"code": "print plot [1, 2]", "mime": "application/vnd.vegalite.v5+json"}]
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")


if __name__ == "__main__":
    unittest.main(verbosity=2)
