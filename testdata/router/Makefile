router: router.cpp
	$(CXX) -o $@ $<
