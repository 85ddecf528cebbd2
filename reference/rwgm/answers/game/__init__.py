"""The matching game on a small metric, solved: how good could any online algorithm be?"""
