<?xml version="1.0" encoding="UTF-8"?>
<settlements market="A made-up market">
  <price day="2024-05-02">72.4</price>
  <price day="2024-05-03">70.1</price>
  <price day="2024-05-07">75.8</price>
</settlements>
